#pragma once

#include <limits>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "lib/scene/transform.h"

namespace rigmill {

/// An axis-aligned bounding box, empty at first.
struct Box {
    Vec3 low{std::numeric_limits<float>::infinity()};
    Vec3 high{-std::numeric_limits<float>::infinity()};

    bool empty() const { return low.x > high.x; }
    Vec3 centre() const { return empty() ? Vec3(0) : low * 0.5f + high * 0.5f; }
    Vec3 extent() const { return empty() ? Vec3(0) : high - low; }
    float diagonal() const { return glm::length(extent()); }

    /// For i from 0 to 7.
    Vec3 corner(int i) const {
        return {i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z};
    }

    void add(const Vec3& point) {
        low = glm::min(low, point);
        high = glm::max(high, point);
    }
};

}  // namespace rigmill
