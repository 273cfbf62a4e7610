#include "lib/anim/uv_motion.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "lib/anim/sample.h"
#include "lib/scene/look.h"
#include "lib/scene/steps.h"

namespace rigmill {
namespace {

using UvKind = AnimatedProperty::Kind;
constexpr std::array uv_kinds{UvKind::uv_offset, UvKind::uv_rotation, UvKind::uv_scale};

Vec2 part_of(const UvPlacement& placement, UvKind kind) {
    if (kind == UvKind::uv_rotation) return {placement.rotation, 0};
    return kind == UvKind::uv_offset ? placement.offset : placement.scale;
}

void set_part(UvPlacement& placement, UvKind kind, const Vec2& value) {
    if (kind == UvKind::uv_rotation)
        placement.rotation = value.x;
    else
        (kind == UvKind::uv_offset ? placement.offset : placement.scale) = value;
}

bool is_uv_track(const PropertyTrack& track) {
    return !track.property.is_of_camera() && !track.values.empty();
}

/// `tracks` are all of one map.
UvMotion joined_uv_tracks(const Scene& scene, const std::vector<const PropertyTrack*>& tracks,
                          double ticks_per_second) {
    const AnimatedProperty& first = tracks[0]->property;
    UvMotion motion{first.owner, first.map, std::ranges::all_of(tracks, &PropertyTrack::stepped)};

    std::vector<double> ticks;
    for (const PropertyTrack* track : tracks) {
        for (const Key<Vec2>& key : track->values) {
            const double hold = key.tick - hold_ticks(ticks_per_second);
            if (track->stepped && !motion.stepped && hold > 0) ticks.push_back(hold);
            ticks.push_back(key.tick);
        }
    }
    std::ranges::sort(ticks);
    ticks.erase(std::unique(ticks.begin(), ticks.end()), ticks.end());

    UvPlacement placement = placement_of(*scene.materials[first.owner].map(first.map));
    motion.keys.reserve(ticks.size());
    for (const double tick : ticks) {
        for (const PropertyTrack* track : tracks)
            set_part(placement, track->property.kind, sample(track->values, tick, track->stepped));
        motion.keys.push_back({tick, placement});
    }
    return motion;
}

/// Adds keys so that no step between two turns by more than widest_uv_turn.
Channel<UvPlacement> with_small_turns(const Channel<UvPlacement>& keys) {
    constexpr float most_steps_in_all = 100'000;
    const float most_steps = std::max(most_steps_in_all / static_cast<float>(keys.size()), 1.0f);
    Channel<UvPlacement> fine{keys[0]};
    for (std::size_t i = 1; i < keys.size(); ++i) {
        const Key<UvPlacement>& from = keys[i - 1];
        const float turns = std::abs(keys[i].value.rotation - from.value.rotation) / widest_uv_turn;
        const int steps = static_cast<int>(std::min(std::ceil(turns - 0.01f), most_steps));
        for (int step = 1; step < steps; ++step) {
            const double share = static_cast<double>(step) / steps;
            const double tick = std::lerp(from.tick, keys[i].tick, share);
            if (tick > fine.back().tick && tick < keys[i].tick)
                fine.push_back({tick, blend(from.value, keys[i].value, static_cast<float>(share))});
        }
        fine.push_back(keys[i]);
    }
    return fine;
}

/// Makes each key into what gives the same result after `rest`. Returns whether that is exact.
bool divide_by_rest(UvMotion& motion, const UvPlacement& rest) {
    if (rest.scale.x == 0 || rest.scale.y == 0) return false;
    if (!motion.stepped && rest.offset != Vec2(0)) motion.keys = with_small_turns(motion.keys);
    bool is_exact = true;
    for (Key<UvPlacement>& key : motion.keys) {
        const UvPlacement linear{Vec2(0), key.value.rotation - rest.rotation,
                                 key.value.scale / rest.scale};
        key.value = {key.value.offset - linear(rest.offset), linear.rotation, linear.scale};
        is_exact &= rest.rotation == 0 || std::abs(linear.scale.x - linear.scale.y) < 1e-4f;
    }
    return is_exact;
}

void replace_uv_tracks(Clip& clip, const UvMotion& motion, const UvPlacement& rest) {
    std::erase_if(clip.property_tracks, [&](const PropertyTrack& track) {
        const AnimatedProperty& property = track.property;
        return !property.is_of_camera() && property.owner == motion.material &&
               property.map == motion.map;
    });
    const auto leaves_rest = [&](UvKind kind) {
        return std::ranges::any_of(motion.keys, [&](const Key<UvPlacement>& key) {
            return part_of(key.value, kind) != part_of(rest, kind);
        });
    };
    const bool is_still = std::ranges::none_of(uv_kinds, leaves_rest);
    for (const UvKind kind : uv_kinds) {
        // Even a motion that goes nowhere gives its clip a length.
        if (is_still ? kind != UvKind::uv_offset : !leaves_rest(kind)) continue;
        PropertyTrack track{{kind, motion.material, motion.map}, {}, motion.stepped};
        track.values.reserve(motion.keys.size());
        for (const Key<UvPlacement>& key : motion.keys)
            track.values.push_back({key.tick, part_of(key.value, kind)});
        clip.property_tracks.push_back(std::move(track));
    }
}

}  // namespace

Vec2 UvPlacement::operator()(const Vec2& uv) const {
    return placed_uv({.scale = scale, .offset = offset, .rotation = rotation}, uv);
}

UvPlacement placement_of(const TextureMap& map) {
    return {map.offset, map.rotation, map.scale};
}

UvPlacement blend(const UvPlacement& a, const UvPlacement& b, float fraction) {
    return {blend(a.offset, b.offset, fraction), std::lerp(a.rotation, b.rotation, fraction),
            blend(a.scale, b.scale, fraction)};
}

UvPlacement turned(UvPlacement placement, float radians) {
    constexpr Vec2 middle(0.5f);
    placement.offset = UvPlacement{middle, radians}(placement.offset - middle);
    placement.rotation += radians;
    return placement;
}

UvPlacement UvMotion::at(double tick) const {
    return sample(keys, tick, stepped);
}

std::vector<UvMotion> uv_motions(const Scene& scene, const Clip& clip) {
    std::map<std::pair<Index, TextureMap::Role>, std::vector<const PropertyTrack*>> by_map;
    for (const PropertyTrack& track : clip.property_tracks)
        if (is_uv_track(track))
            by_map[{track.property.owner, track.property.map}].push_back(&track);
    std::vector<UvMotion> motions;
    motions.reserve(by_map.size());
    for (const auto& [map, tracks] : by_map)
        motions.push_back(joined_uv_tracks(scene, tracks, clip.ticks_per_second));
    return motions;
}

void set_uv_motion(const Scene& scene, Clip& clip, const UvMotion& motion) {
    replace_uv_tracks(clip, motion,
                      placement_of(*scene.materials[motion.material].map(motion.map)));
}

bool moves_textures(const Clip& clip) {
    return std::ranges::any_of(clip.property_tracks, is_uv_track);
}

bool is_moving(const Scene& scene, Index material) {
    for (const Clip& clip : scene.clips)
        for (const PropertyTrack& track : clip.property_tracks)
            if (is_uv_track(track) && track.property.owner == material) return true;
    return false;
}

bool shows_atlas(const Scene& scene) {
    for (const Clip& clip : scene.clips)
        for (const PropertyTrack& track : clip.property_tracks)
            if (is_uv_track(track) && track.stepped &&
                scene.materials[track.property.owner].map(track.property.map)->scale != Vec2(1))
                return true;
    return false;
}

bool count_uv_motions_from_rest(Scene& scene, Index material) {
    const Material& moving = scene.materials[material];
    const TextureMap* diffuse = moving.map(TextureMap::Role::diffuse);
    if (!diffuse || placement_of(*diffuse) == UvPlacement() || !is_moving(scene, material))
        return true;
    bool is_exact = true;
    for (Clip& clip : scene.clips) {
        for (UvMotion& motion : uv_motions(scene, clip)) {
            if (motion.material != material || !same_placement(*moving.map(motion.map), *diffuse))
                continue;
            is_exact &= divide_by_rest(motion, placement_of(*diffuse));
            replace_uv_tracks(clip, motion, {});
        }
    }
    return is_exact;
}

}  // namespace rigmill
