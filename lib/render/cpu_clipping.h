#pragma once

#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include <glm/geometric.hpp>

#include "lib/scene/lanes.h"

// The rasteriser's triangles in clip space, and how they are cut to fit the view.
namespace rigmill::render {

struct Corner {
    Vec4 clip;
    Lanes colour;
    Lanes highlight;
    Lanes uv;
};

/// A point is in view where its dot product with each of these is positive.
constexpr std::array<Vec4, 6> view_planes{Vec4(0, 0, 1, 0),  Vec4(0, 0, -1, 1), Vec4(1, 0, 0, 1),
                                          Vec4(-1, 0, 0, 1), Vec4(0, 1, 0, 1),  Vec4(0, -1, 0, 1)};

/// A bit for each plane that the point is outside of. NaN is outside all.
inline unsigned outside_bits(const Vec4& clip) {
    if (std::abs(clip.x) <= clip.w && std::abs(clip.y) <= clip.w && clip.z >= 0 &&
        clip.z <= clip.w && std::isfinite(clip.w))
        return 0;
    unsigned bits = 0;
    for (std::size_t i = 0; i < view_planes.size(); ++i)
        if (!(dot(view_planes[i], clip) >= 0)) bits |= 1u << i;
    return bits;
}

inline Corner between(const Corner& a, const Corner& b, float t) {
    return {a.clip + (b.clip - a.clip) * t, a.colour + (b.colour - a.colour) * t,
            a.highlight + (b.highlight - a.highlight) * t, a.uv + (b.uv - a.uv) * t};
}

/// Sutherland and Hodgman. An edge is always cut from its inner end, so that the two triangles
/// which share it get the same point.
inline std::vector<Corner> clipped_to_view(std::vector<Corner> polygon) {
    for (const Vec4& plane : view_planes) {
        std::vector<Corner> kept;
        for (std::size_t i = 0; i < polygon.size(); ++i) {
            const Corner& a = polygon[i];
            const Corner& b = polygon[(i + 1) % polygon.size()];
            const float a_side = dot(plane, a.clip);
            const float b_side = dot(plane, b.clip);
            if (a_side >= 0) kept.push_back(a);
            if (a_side >= 0 && b_side < 0)
                kept.push_back(between(a, b, a_side / (a_side - b_side)));
            if (a_side < 0 && b_side >= 0)
                kept.push_back(between(b, a, b_side / (b_side - a_side)));
        }
        polygon = std::move(kept);
    }
    return polygon;
}

}  // namespace rigmill::render
