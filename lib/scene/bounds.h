#pragma once

#include <algorithm>
#include <span>

#include "lib/scene/box.h"

namespace rigmill {

inline Box box_around(std::span<const Vec3> points) {
    Box box;
    for (const Vec3& point : points) box.add(point);
    return box;
}

/// 0 for an empty box.
inline float longest_side_of(const Box& box) {
    const Vec3 extent = box.extent();
    return std::max({extent.x, extent.y, extent.z});
}

}  // namespace rigmill
