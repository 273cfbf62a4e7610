#include "lib/anim/loops.h"

#include <algorithm>
#include <numbers>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "lib/anim/map_channels.h"
#include "lib/anim/pose.h"
#include "lib/anim/sample.h"

namespace rigmill {
namespace {

struct Travel {
    Vec3 world{0};
    Vec3 local{0};  ///< The same, in the space of the node's parent.
};

Travel ground_travel(const Scene& scene, const Track& track, const Pose& start, double end) {
    const Index parent = scene.nodes[track.node].parent;
    const Mat4 to_world = parent == no_index ? Mat4(1) : start.world[parent];
    const Vec4 moved =
        sample_matrix(track, rest_of(scene, track), end)[3] - start.local[track.node][3];
    const Vec4 on_ground = (to_world * moved) * Vec4(1, 0, 1, 0);
    return {Vec3(on_ground), Vec3(inverse_or_identity(to_world) * on_ground)};
}

/// Adds `offset_at(tick)` to each key's translation.
template <class OffsetAt>
void shift_keys(Track& track, double ticks_per_second, OffsetAt offset_at) {
    drop_holds(track, ticks_per_second);
    for (Key<Vec3>& key : track.translation) key.value += offset_at(key.tick);
    for (Key<Mat4>& key : track.matrix) key.value[3] += Vec4(offset_at(key.tick), 0);
    add_holds(track, ticks_per_second);
}

/// A texture that has scrolled by whole widths, or made whole turns, looks as it did. This is the
/// value nearest to `target` that looks like `value`.
Vec2 nearest_look_alike(const AnimatedProperty& property, const Vec2& value, const Vec2& target) {
    using enum AnimatedProperty::Kind;
    if (property.kind != uv_offset && property.kind != uv_rotation) return value;
    const float period = property.kind == uv_offset ? 1 : 2 * std::numbers::pi_v<float>;
    return value + period * glm::round((target - value) / period);
}

bool ends_as_it_starts(const Scene& scene, const Clip& clip, float model_size) {
    constexpr float margin = 1e-4f;
    const double end = last_tick(clip);
    const auto closes = [&](const Track& track) {
        const Transform& rest = rest_of(scene, track);
        const Mat4 gap = sample_matrix(track, rest, end) - sample_matrix(track, rest, 0);
        return std::max({glm::length(gap[0]), glm::length(gap[1]), glm::length(gap[2])}) <=
                   margin &&
               glm::length(gap[3]) <= margin * model_size;
    };
    const auto morph_closes = [&](const MorphTrack& track) {
        return track.weights.empty() || track.weights.front().value == track.weights.back().value;
    };
    const auto property_closes = [](const PropertyTrack& track) {
        if (track.values.empty()) return true;
        const Vec2& last = track.values.back().value;
        return glm::distance(nearest_look_alike(track.property, track.values.front().value, last),
                             last) <= margin;
    };
    return std::ranges::all_of(clip.tracks, closes) &&
           std::ranges::all_of(clip.property_tracks, property_closes) &&
           std::ranges::all_of(clip.morph_tracks, morph_closes);
}

}  // namespace

Index find_travelling_root(const Scene& scene, const Clip& clip) {
    std::vector<std::size_t> tracks_below(scene.nodes.size());
    for (const Track& track : clip.tracks)
        if (track.node != no_index) tracks_below[track.node] = 1;
    for (Index node = count_of(scene.nodes); node-- > 0;)
        if (const Index parent = scene.nodes[node].parent; parent != no_index)
            tracks_below[parent] += tracks_below[node];

    const Pose start = pose_at(scene, clip, 0);
    const double end = last_tick(clip);
    Index root = no_index;
    float furthest = 0;
    for (const Track& track : clip.tracks) {
        if (track.node == no_index || 2 * tracks_below[track.node] < clip.tracks.size()) continue;
        const float distance = glm::length(ground_travel(scene, track, start, end).world);
        if (distance > furthest) root = track.node;
        furthest = std::max(furthest, distance);
    }
    return root;
}

Vec3 remove_root_motion(const Scene& scene, Clip& clip, Index root) {
    const auto track = std::ranges::find(clip.tracks, root, &Track::node);
    const double end = last_tick(clip);
    if (root == no_index || track == clip.tracks.end() || end == 0) return Vec3(0);
    const Travel travel = ground_travel(scene, *track, pose_at(scene, clip, 0), end);
    shift_keys(*track, clip.ticks_per_second,
               [&](double tick) { return -travel.local * static_cast<float>(tick / end); });
    return travel.world;
}

bool close_loop(const Scene& scene, Clip& clip, double ticks_later, float model_size) {
    const double end = last_tick(clip);
    Clip in_place = clip;
    const Index root = find_travelling_root(scene, clip);
    const bool travels = glm::length(remove_root_motion(scene, in_place, root)) > model_size / 10;
    if (ends_as_it_starts(scene, travels ? in_place : clip, model_size)) return false;

    const double new_end = end + ticks_later;
    const auto append_start = [&](auto& keys, bool /*stepped*/) {
        if (keys.empty()) return;
        if (keys.back().tick < end) keys.push_back({end, keys.back().value});
        keys.push_back({new_end, keys.front().value});
    };
    clip = map_channels(std::move(clip), append_start, keep_events);
    for (PropertyTrack& track : clip.property_tracks) {
        if (track.values.empty() || track.stepped) continue;
        Vec2& last = track.values.back().value;
        last = nearest_look_alike(track.property, last, sample(track.values, end));
    }
    if (travels) {
        Track& track = *std::ranges::find(clip.tracks, root, &Track::node);
        const Vec3 onwards = ground_travel(scene, track, pose_at(scene, clip, 0), end).local *
                             static_cast<float>(new_end / end);
        shift_keys(track, clip.ticks_per_second,
                   [&](double tick) { return tick == new_end ? onwards : Vec3(0); });
    }
    return true;
}

}  // namespace rigmill
