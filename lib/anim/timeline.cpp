#include "lib/anim/timeline.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/anim/frames.h"
#include "lib/anim/key_forms.h"
#include "lib/anim/sample.h"
#include "lib/core/encoding.h"
#include "lib/scene/steps.h"

namespace rigmill {
namespace {

constexpr double usual_fps = 30;

// Where a clip lies on the timeline. Both ends are whole frames.
struct Slot {
    double first = 0;
    double last = 0;
    double frames_per_tick = 1;

    double frame_of(double tick) const { return first + snapped_frame(tick * frames_per_tick); }
};

// `otherwise` fills the slot if there are no keys.
template <class T>
void fill_slot(Channel<T>& joined, const Slot& slot, const Channel<T>& keys, const T& otherwise) {
    joined.push_back({slot.first, keys.empty() ? otherwise : keys.front().value});
    for (const Key<T>& key : keys) {
        const double frame = slot.frame_of(key.tick);
        if (frame > joined.back().tick) joined.push_back({frame, key.value});
    }
    if (slot.last > joined.back().tick) joined.push_back({slot.last, joined.back().value});
}

// `parts` has the node's track in each clip, or null.
Track joined_track(const Scene& scene, Index node, const std::vector<const Track*>& parts,
                   const std::vector<Slot>& slots) {
    const auto any_has = [&](auto channel) {
        return std::ranges::any_of(parts, [&](auto* t) { return t && !(t->*channel).empty(); });
    };
    const bool matrices = any_has(&Track::matrix);
    const bool scales = !matrices && any_has(&Track::scale);
    const bool turns = !matrices && any_has(&Track::rotation);
    const bool moves = !matrices && any_has(&Track::translation);

    const Transform& rest = scene.nodes[node].rest;
    const Track still;
    Track joined{.node_name = scene.nodes[node].name, .node = node};
    for (std::size_t i = 0; i < slots.size(); ++i) {
        const Track& part = parts[i] ? *parts[i] : still;
        const Srt unkeyed = rest_values(part, rest);
        if (matrices)
            fill_slot(joined.matrix, slots[i], as_matrices(part, rest).matrix, to_matrix(rest));
        if (scales) fill_slot(joined.scale, slots[i], part.scale, unkeyed.scale);
        if (turns) fill_slot(joined.rotation, slots[i], part.rotation, unkeyed.rotation);
        if (moves) fill_slot(joined.translation, slots[i], part.translation, unkeyed.translation);
    }
    return joined;
}

MorphTrack joined_morph_track(Index mesh, const std::vector<const MorphTrack*>& parts,
                              const std::vector<Slot>& slots) {
    const MorphTrack still;
    MorphTrack joined{.mesh = mesh};
    for (std::size_t i = 0; i < slots.size(); ++i)
        fill_slot(joined.weights, slots[i], (parts[i] ? *parts[i] : still).weights, {});
    return joined;
}

// For each node or mesh, its track in each clip; nothing if no clip has one.
template <class AnyTrack>
std::vector<std::vector<const AnyTrack*>> tracks_by_subject(const Scene& scene, Index subjects,
                                                            std::vector<AnyTrack> Clip::*tracks,
                                                            Index AnyTrack::*subject,
                                                            const Limits& limits) {
    std::vector<std::vector<const AnyTrack*>> table(subjects);
    constexpr double numbers_in_end_keys = 2 * 3 * 5;  // Two keys in each of three channels.
    double numbers = 0;
    for (Index clip = 0; clip < count_of(scene.clips); ++clip) {
        for (const AnyTrack& track : scene.clips[clip].*tracks) {
            if (track.*subject == no_index) continue;
            std::vector<const AnyTrack*>& row = table[track.*subject];
            if (row.empty()) {
                numbers += numbers_in_end_keys * count_of(scene.clips);
                limits.check_elements(numbers, "numbers in the keys at the ends of the clips");
                row.resize(scene.clips.size());
            }
            row[clip] = &track;
        }
    }
    return table;
}

}  // namespace

double snapped_frame(double frame) {
    const double whole = std::round(frame);
    return std::abs(frame - whole) <= 1e-3 + 2e-7 * std::abs(whole) ? whole : frame;
}

bool keys_lie_on_frames(const Scene& scene, double fps) {
    return std::ranges::all_of(scene.clips, [&](const Clip& clip) {
        return std::ranges::all_of(ticks_without_holds(clip), [&](double tick) {
            const double frame = snapped_frame(tick * fps / clip.ticks_per_second);
            return frame == std::floor(frame) && (frame > 0 || tick == 0);
        });
    });
}

double natural_fps(const Scene& scene) {
    double own = 0;
    for (const Clip& clip : scene.clips)
        if (const std::optional<double> ticks = evident_frame_length(clip))
            own = std::max(own, clip.ticks_per_second / *ticks);
    for (const double fps : {own, usual_fps, 24.0, 25.0, 60.0, 50.0, 120.0})
        if (fps > 0 && keys_lie_on_frames(scene, fps)) return fps;
    return std::max(own, usual_fps);
}

Timeline join_clips(const Scene& scene, double fps, const Limits& limits, double gap) {
    Timeline timeline{
        .clip = {.name = timeline_name, .ticks_per_second = fps, .ticks_per_frame = 1}};
    std::vector<Slot> slots;
    for (const Clip& clip : scene.clips) {
        Slot slot{.first = slots.empty() ? 0 : slots.back().last + 1,
                  .frames_per_tick = fps / clip.ticks_per_second};
        const double end = slot.frame_of(last_tick(clip));
        slot.last = std::ceil(end) + (&clip == &scene.clips.back() ? 0 : gap);
        limits.check_elements(slot.last, "frames on one timeline");
        timeline.ranges.push_back({.name = clip.name.empty()
                                               ? fmt::format("clip{}", slots.size())
                                               : to_utf8(clip.name, scene.source.codepage),
                                   .first = slot.first,
                                   .last = end,
                                   .playback_fps = fps,
                                   .playback = clip.playback});
        slots.push_back(slot);
    }

    const auto tracks =
        tracks_by_subject(scene, count_of(scene.nodes), &Clip::tracks, &Track::node, limits);
    for (Index node = 0; node < count_of(tracks); ++node)
        if (!tracks[node].empty())
            timeline.clip.tracks.push_back(joined_track(scene, node, tracks[node], slots));
    const auto morphs = tracks_by_subject(scene, count_of(scene.meshes), &Clip::morph_tracks,
                                          &MorphTrack::mesh, limits);
    for (Index mesh = 0; mesh < count_of(morphs); ++mesh)
        if (!morphs[mesh].empty())
            timeline.clip.morph_tracks.push_back(joined_morph_track(mesh, morphs[mesh], slots));
    return timeline;
}

bool needs_range_list(const Timeline& timeline) {
    const auto says_more = [](const Range& range) {
        return range.first > 0 || range.name != timeline_name ||
               range.playback != Playback::unspecified;
    };
    return std::ranges::any_of(timeline.ranges, says_more);
}

}  // namespace rigmill
