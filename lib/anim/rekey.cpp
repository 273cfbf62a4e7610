#include "lib/anim/rekey.h"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "lib/anim/drift.h"
#include "lib/anim/sample.h"
#include "lib/core/encoding.h"
#include "lib/scene/decompose.h"

namespace rigmill {
namespace {

Key<float> worst_shear(const Channel<Mat4>& keys) {
    Key<float> worst;
    for (const Key<Mat4>& key : keys)
        if (const float shear = shear_of(key.value); shear > worst.value) worst = {key.tick, shear};
    return worst;
}

/// `previous` runs on from clip to clip, so that a node has its mirror on one axis in all of them.
/// Otherwise its scale would pass through zero when a game blends two.
Track as_components(const Track& track, Srt& previous) {
    Track result{.node_name = track.node_name, .node = track.node, .origin = track.origin};
    result.scale.reserve(track.matrix.size());
    result.rotation.reserve(track.matrix.size());
    result.translation.reserve(track.matrix.size());
    for (const Key<Mat4>& key : track.matrix) {
        previous = decompose(key.value, previous).srt;
        result.scale.push_back({key.tick, previous.scale});
        result.rotation.push_back({key.tick, previous.rotation});
        result.translation.push_back({key.tick, previous.translation});
    }
    return result;
}

Track as_matrices(const Track& track, const Transform& rest) {
    Track result{.node_name = track.node_name, .node = track.node, .origin = track.origin};
    for (const double tick : key_ticks(track))
        result.matrix.push_back({tick, sample_matrix(track, rest, tick)});
    return result;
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

bool can_decompose(const Scene& scene, Index clip, const Track& track, Diagnostics& diagnostics) {
    const Key<float> shear = worst_shear(track.matrix);
    if (shear.value <= shear_tolerance) return true;
    diagnostics.warn(
        "shear", {},
        fmt::format("in {}, '{}' has a shear of {:.3g} at tick {}, which scale, rotation "
                    "and translation cannot express; it keeps its matrices",
                    clip_label(scene, clip), to_utf8(track.node_name, scene.source.codepage),
                    shear.value, shear.tick));
    return false;
}

}  // namespace

std::size_t change_key_form(Scene& scene, KeyForm form, Diagnostics& diagnostics) {
    std::unordered_map<std::string, Srt> previous = starting_points(scene);
    std::size_t changed = 0;
    for (Index index = 0; index < count_of(scene.clips); ++index) {
        Clip& clip = scene.clips[index];
        const std::size_t changed_before = changed;
        std::vector<Track> tracks;
        for (const Track& track : clip.tracks) {
            const bool changes =
                form == KeyForm::matrix
                    ? track.matrix.empty()
                    : !track.matrix.empty() && can_decompose(scene, index, track, diagnostics);
            changed += changes ? 1 : 0;
            tracks.push_back(!changes ? track
                             : form == KeyForm::srt
                                 ? as_components(track, previous[track.node_name])
                                 : as_matrices(track, rest_of(scene, track)));
        }
        const Clip before{.ticks_per_second = clip.ticks_per_second,
                          .tracks = std::exchange(clip.tracks, std::move(tracks)),
                          .morph_tracks = clip.morph_tracks};
        if (changed > changed_before) report_drift(scene, index, before, diagnostics);
    }
    return changed;
}

}  // namespace rigmill
