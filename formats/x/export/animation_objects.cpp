#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "formats/x/constants.h"
#include "formats/x/export/parts.h"
#include "formats/x/export/stored_clips.h"
#include "formats/x/export/tick_rate.h"
#include "formats/x/space.h"
#include "lib/anim/frames.h"
#include "lib/anim/retime.h"
#include "lib/anim/sample.h"
#include "lib/core/text.h"
#include "lib/scene/steps.h"

namespace rigmill::x {
namespace {

/// Players disagree on a channel that is missing or starts late, so each gets a key at tick 0.
template <class T, class Put>
Values key_values(std::uint32_t type, const Channel<T>& keys, const T& at_rest, Put put) {
    constexpr std::uint32_t width = sizeof(T) / sizeof(float);
    Values values{.integers = {type, 0}};
    values.integers.reserve(4 + 2 * keys.size());
    values.reals.reserve(width * (1 + keys.size()));
    const auto add = [&](double tick, const T& value) {
        ++values.integers[1];
        values.integers.push_back(static_cast<std::uint32_t>(tick));
        values.integers.push_back(width);
        put(values.reals, value);
    };
    if (keys.empty() || keys.front().tick > 0) add(0, keys.empty() ? at_rest : keys.front().value);
    for (const Key<T>& key : keys) add(key.tick, key.value);
    return values;
}

void export_keys(DocumentBuilder& out, const Track& track, const Transform& rest) {
    constexpr Meaning keys = Meaning::animation_key;
    if (!track.matrix.empty())
        return out.add(keys, key_values(key_type::matrix, track.matrix, Mat4(1), put_matrix));

    // Not every player takes the shorter arc by itself.
    std::optional<Quat> previous;
    const auto put_nearer_rotation = [&](std::vector<float>& reals, const Quat& rotation) {
        previous = on_side_of(rotation, previous.value_or(rotation));
        put_rotation(reals, *previous);
    };
    const auto put_scale = [](std::vector<float>& reals, const Vec3& scale) {
        put_numbers(reals, {scale.x, scale.y, scale.z});
    };
    const Srt at_rest = rest_values(track, rest);
    out.add(keys,
            key_values(key_type::rotation, track.rotation, at_rest.rotation, put_nearer_rotation));
    out.add(keys, key_values(key_type::scale, track.scale, at_rest.scale, put_scale));
    out.add(keys,
            key_values(key_type::translation, track.translation, at_rest.translation, put_vector));
}

class SetExporter {
public:
    explicit SetExporter(Exporter& exporter) : exporter_(exporter) {
        for (const Clip& clip : exporter.changes.as_read.clips)
            for (const Track& track : clip.tracks)
                if (track.origin != no_index) as_read_[track.origin] = &track;
    }

    void export_set(const Clip& clip, const std::string& name) {
        constexpr std::size_t most_tracks_in_wine = 200;
        if (clip.tracks.size() > most_tracks_in_wine)
            exporter_.job.diagnostics.note(
                "many-tracks", {},
                fmt::format("Wine's DirectX file API refuses a set of more than {} tracks",
                            most_tracks_in_wine));
        exporter_.out.open(Meaning::animation_set, name);
        for (const Track& track : clip.tracks) export_track(track);
        exporter_.carry_children(clip.origin, Meaning::animation_set, {Meaning::animation});
        exporter_.out.close();
    }

private:
    void export_track(const Track& track) {
        if (exporter_.is_repeated_frame(track.node)) return;  // It moves with its first.
        DocumentBuilder& out = exporter_.out;
        const Object* origin = exporter_.origin(track.origin, Meaning::animation);
        const std::string target = track.node != no_index ? exporter_.node_names[track.node]
                                   : origin               ? track.node_name
                                            : exporter_.spelling.spell(track.node_name, "frame");
        const auto original = as_read_.find(track.origin);
        if (original != as_read_.end() && *original->second == track && target == track.node_name)
            return out.copy(exporter_.source->objects, track.origin);

        out.open(Meaning::animation, origin ? origin->name : "");
        out.add_reference(target);
        export_keys(out, track, rest_of(exporter_.scene, track));
        exporter_.carry_children(track.origin, Meaning::animation, {Meaning::animation_key});
        out.close();
    }

    Exporter& exporter_;
    std::unordered_map<Index, const Track*> as_read_;
};

/// The clip with its keys at whole ticks of that rate, or nothing if they are there already.
std::optional<Clip> at_whole_ticks(const Exporter& exporter, const Clip& clip, double rate) {
    const auto is_whole = [](double tick) { return tick == std::floor(tick); };
    if (clip.ticks_per_second == rate && std::ranges::all_of(key_ticks(clip), is_whole))
        return std::nullopt;
    Clip whole = clip;
    whole.morph_tracks.clear();
    whole.property_tracks.clear();
    change_rate(whole, rate);
    if (const std::size_t removed = round_ticks(whole); removed > 0)
        exporter.job.diagnostics.warn(
            "keys-collide", {},
            fmt::format("{} lay less than a tick from another, and were merged",
                        counted(removed, "key")));
    if (has_jumps(whole) && !is_instant(1, rate))
        exporter.job.dropped(
            "the sharpness of stepped keys",
            fmt::format(".X glides from tick to tick, and has {} in a second", rate),
            "'rigmill retime --tps 4800' makes that too short to see");
    widen_jumps_to_a_tick(whole);
    if (clip.ticks_per_second != rate)
        exporter.job.diagnostics.note(
            "tick-rate", {},
            fmt::format(
                "keys are written at {} ticks a second, since .X has one rate and whole ticks",
                rate));
    return whole;
}

/// Writing D3DX's default would turn a guess that is evidently wrong into a fact.
bool rate_is_best_left_out(const Exporter& exporter, std::span<const Clip* const> clips,
                           double rate) {
    return exporter.source && rate == default_ticks_per_second &&
           std::ranges::all_of(clips, &Clip::rate_is_assumed) &&
           (std::ranges::any_of(exporter.changes.as_read.clips, has_unlabelled_frame_numbers) ||
            std::ranges::any_of(exporter.scene.clips, has_unlabelled_frame_numbers));
}

}  // namespace

void export_animation(Exporter& exporter, std::span<const std::string> clip_names) {
    const std::vector<Clip>& all = exporter.scene.clips;
    const std::vector<const Clip*> clips = clips_with_sets(exporter.scene);
    if (clips.empty()) return;

    const double rate = common_tick_rate(clips);
    if (!rate_is_best_left_out(exporter, clips, rate))
        exporter.out.add(Meaning::ticks_per_second,
                         {.integers = {static_cast<std::uint32_t>(rate)}});
    SetExporter sets(exporter);
    for (const Clip* clip : clips) {
        const std::optional<Clip> whole = at_whole_ticks(exporter, *clip, rate);
        sets.export_set(whole ? *whole : *clip,
                        clip_names[static_cast<std::size_t>(clip - all.data())]);
    }
}

}  // namespace rigmill::x
