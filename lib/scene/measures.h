#pragma once

#include <algorithm>
#include <cmath>

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>

#include "lib/scene/transform.h"

namespace rigmill {

/// The largest of three coordinates, without its sign.
template <class Vector>
auto largest_part(const Vector& v) {
    return std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)});
}

/// Which coordinate that is, from 0 to 2. Of equal ones, the first.
inline int largest_axis(const Vec3& v) {
    const int of_two = std::abs(v.y) > std::abs(v.x) ? 1 : 0;
    return std::abs(v.z) > std::abs(v[of_two]) ? 2 : of_two;
}

/// The vectors need not have unit length.
inline float degrees_between(const Vec3& a, const Vec3& b) {
    return glm::degrees(std::atan2(glm::length(glm::cross(a, b)), glm::dot(a, b)));
}

/// No vector grows by more than this. It is Gershgorin's bound, and exact unless the matrix shears.
inline float greatest_stretch(const Mat3& m) {
    const Mat3 square = glm::transpose(m) * m;
    return std::sqrt(largest_part(glm::abs(square[0]) + glm::abs(square[1]) + glm::abs(square[2])));
}

}  // namespace rigmill
