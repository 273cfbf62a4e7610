#include "lib/anim/rekey.h"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "lib/anim/drift.h"
#include "lib/anim/key_forms.h"
#include "lib/anim/sample.h"
#include "lib/core/encoding.h"
#include "lib/core/parallel.h"
#include "lib/scene/decompose.h"

namespace rigmill {
namespace {

Key<float> worst_shear(const Channel<Mat4>& keys) {
    Key<float> worst;
    for (const Key<Mat4>& key : keys)
        if (const float shear = shear_of(key.value); shear > worst.value) worst = {key.tick, shear};
    return worst;
}

/// The mirror of each node's authored scale keys, or else of its rest pose.
std::unordered_map<std::string, Srt> starting_points(const Scene& scene) {
    std::unordered_map<std::string, Srt> starts;
    for (const bool authored : {true, false})
        for (const Clip& clip : scene.clips)
            for (const Track& track : clip.tracks)
                if (track.scale.empty() != authored && !starts.contains(track.node_name))
                    starts[track.node_name] = sample_srt(track, rest_of(scene, track), 0);
    return starts;
}

void warn_of_shear(const Scene& scene, Index clip, const Track& track, const Key<float>& shear,
                   Diagnostics& diagnostics) {
    diagnostics.warn(
        "shear", {},
        fmt::format("in {}, '{}' has a shear of {:.3g} at tick {}, which scale, rotation "
                    "and translation cannot express; it keeps its matrices",
                    clip_label(scene, clip), to_utf8(track.node_name, scene.source.codepage),
                    shear.value, shear.tick));
}

struct TrackChange {
    std::optional<Track> track;  ///< Nothing if it stays as it is.
    Key<float> shear;
};

TrackChange change_of(const Scene& scene, const Track& track, KeyForm form, const Srt& previous,
                      double ticks_per_second) {
    if (track.matrix.empty() == (form == KeyForm::srt)) return {};
    if (form == KeyForm::matrix) return {as_matrices(track, rest_of(scene, track))};
    const Key<float> shear = worst_shear(track.matrix);
    if (shear.value > shear_tolerance) return {.shear = shear};
    return {as_components(track, previous, ticks_per_second)};
}

}  // namespace

std::size_t change_key_form(Scene& scene, KeyForm form, Diagnostics& diagnostics) {
    constexpr std::size_t keys_worth_a_thread = 2'000;
    // These run on from clip to clip, so that a node has its mirror on one axis in all of them.
    // Otherwise its scale would pass through zero when a game blends two.
    std::unordered_map<std::string, Srt> previous = starting_points(scene);
    DriftReporter drift(scene, diagnostics);
    std::size_t changed = 0;
    for (Index index = 0; index < count_of(scene.clips); ++index) {
        Clip& clip = scene.clips[index];
        std::vector<TrackChange> changes(clip.tracks.size());
        const auto work_out = [&](std::size_t i) {
            const Track& track = clip.tracks[i];
            changes[i] =
                change_of(scene, track, form, previous.at(track.node_name), clip.ticks_per_second);
        };
        parallel_for(changes.size(), work_out, key_count(clip) < keys_worth_a_thread ? 1 : 0);

        // The new tracks go into the clip, and the old ones into a copy of all its other parts.
        std::vector<Track> old_tracks = std::exchange(clip.tracks, {});
        Clip before = clip;
        before.tracks = std::move(old_tracks);
        const std::size_t changed_before = changed;
        for (std::size_t i = 0; i < changes.size(); ++i) {
            std::optional<Track>& new_track = changes[i].track;
            if (changes[i].shear.value > 0)
                warn_of_shear(scene, index, before.tracks[i], changes[i].shear, diagnostics);
            const Track& track = clip.tracks.emplace_back(new_track ? std::move(*new_track)
                                                                    : Track(before.tracks[i]));
            changed += new_track ? 1 : 0;
            if (new_track && form == KeyForm::srt)
                previous[track.node_name] = {track.scale.back().value, track.rotation.back().value,
                                             track.translation.back().value};
        }
        if (changed > changed_before) drift.report(index, before);
    }
    return changed;
}

}  // namespace rigmill
