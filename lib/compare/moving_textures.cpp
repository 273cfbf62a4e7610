#include "lib/compare/moving_textures.h"

#include <algorithm>

#include <fmt/core.h>
#include <glm/geometric.hpp>

#include "lib/anim/uv_motion.h"
#include "lib/compare/pairing.h"
#include "lib/core/encoding.h"
#include "lib/core/name_key.h"

namespace rigmill {
namespace {

struct MovingTexture {
    std::string material;  // In UTF-8.
    UvMotion motion;
    UvPlacement rest;
    double ticks_per_second;

    /// Where a point of the image goes that was looked up at rest.
    Vec2 carries(const Vec2& point, double seconds) const {
        const bool has_inverse = rest.scale.x != 0 && rest.scale.y != 0;
        const Vec2 uv =
            has_inverse ? UvPlacement{.rotation = -rest.rotation}(point - rest.offset) / rest.scale
                        : point;
        return motion.at(seconds * ticks_per_second)(uv);
    }
};

/// In the order of their names. Formats differ in which further maps they have.
std::vector<MovingTexture> moving_textures_in(const Scene& scene, const Clip& clip, bool all_maps) {
    std::vector<MovingTexture> found;
    for (UvMotion& motion : uv_motions(scene, clip)) {
        if (!all_maps && motion.map != TextureMap::Role::diffuse) continue;
        const Material& material = scene.materials[motion.material];
        const UvPlacement rest = placement_of(*material.map(motion.map));
        found.push_back({to_utf8(material.name, scene.source.codepage), std::move(motion), rest,
                         clip.ticks_per_second});
    }
    std::ranges::stable_sort(
        found, {}, [](const MovingTexture& texture) { return name_key(texture.material); });
    return found;
}

struct UvGap {
    float distance = 0;  // In widths of the image.
    double seconds = 0;
};

/// Beyond rounding, of the points where `a` has the corners of its UV square at rest.
float uv_gap_at(const MovingTexture& a, double seconds_a, const MovingTexture& b,
                double seconds_b) {
    float widest = 0;
    for (const Vec2 corner : {Vec2(0, 0), Vec2(1, 0), Vec2(0, 1)}) {
        const Vec2 ours = a.carries(a.rest(corner), seconds_a);
        const float distance = glm::distance(ours, b.carries(a.rest(corner), seconds_b));
        if (distance > 2e-3f + 1e-5f * glm::length(ours)) widest = std::max(widest, distance);
    }
    return widest;
}

/// Looks at the keys of `a`, and halfway between them.
void widen_uv_gap(UvGap& gap, const MovingTexture& a, const MovingTexture& b) {
    constexpr double same_moment = 1e-3;  // Rounding may have put a step a little later.
    double previous = 0;
    for (const Key<UvPlacement>& key : a.motion.keys) {
        for (const double tick : {(previous + key.tick) / 2, key.tick}) {
            const double seconds = tick / a.ticks_per_second;
            const float distance = uv_gap_at(a, seconds, b, seconds);
            if (distance > gap.distance && uv_gap_at(a, seconds, b, seconds + same_moment) > 0)
                gap = {distance, seconds};
        }
        previous = key.tick;
    }
}

/// A writer may have had to make up a name, or make one unique.
bool could_be_renamed(const std::string& a, const std::string& b) {
    return name_key(a).starts_with(name_key(b)) || name_key(b).starts_with(name_key(a));
}

}  // namespace

void compare_moving_textures(const Scene& a, Index clip_a, const Scene& b, Index clip_b,
                             Comparison& result) {
    const bool same_format = a.source.format == b.source.format;
    const std::vector<MovingTexture> first = moving_textures_in(a, a.clips[clip_a], same_format);
    const std::vector<MovingTexture> second = moving_textures_in(b, b.clips[clip_b], same_format);
    const auto pair_up = [](const MovingTexture& x, const MovingTexture& y) {
        return x.motion.map == y.motion.map && could_be_renamed(x.material, y.material);
    };
    if (!std::ranges::equal(first, second, pair_up)) {
        // If one has none, its format may have no place for them.
        (first.empty() || second.empty() ? findings_by_format(a, b, result) : result.differences)
            .push_back({"clips", fmt::format("in {}, the moving textures are not the same ones",
                                             clip_label(a, clip_a))});
        return;
    }
    for (std::size_t i = 0; i < first.size(); ++i) {
        UvGap gap;
        widen_uv_gap(gap, first[i], second[i]);
        widen_uv_gap(gap, second[i], first[i]);
        if (gap.distance > 0)
            result.differences.push_back(
                {"clips",
                 fmt::format("in {}, the moving textures of '{}' are {:.3g} of their width apart "
                             "at {:.3f} s",
                             clip_label(a, clip_a), first[i].material, gap.distance, gap.seconds)});
    }
}

}  // namespace rigmill
