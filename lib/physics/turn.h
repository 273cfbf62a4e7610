#pragma once

#include <numbers>

#include <glm/ext/matrix_double3x3.hpp>
#include <glm/gtc/quaternion.hpp>

#include "lib/anim/collision/vector.h"
#include "lib/core/portable_math.h"

namespace rigmill::physics {

using Turn = glm::dquat;
using Matrix = glm::dmat3;

constexpr Turn no_turn{1, 0, 0, 0};

/// The turn's axis, times the sine of half its angle.
inline Vector axis_part(const Turn& turn) {
    return {turn.x, turn.y, turn.z};
}

/// About a unit vector.
inline Turn turn_by(double degrees, const Vector& axis) {
    return normalize(Turn(portable::cosine(degrees / 2), axis * portable::sine(degrees / 2)));
}

/// The smallest turn from one unit vector to another.
inline Turn turn_between(const Vector& from, const Vector& to) {
    const double w = 1 + dot(from, to);
    return w > 1e-12 ? normalize(Turn(w, cross(from, to))) : Turn(0, any_across(from));
}

inline double degrees_of(double rise, double run) {
    return portable::arc_tangent(rise, run) * (180 / std::numbers::pi);
}

/// From one direction to another, seen along a unit vector: between -180 and 180.
inline double degrees_about(const Vector& axis, const Vector& from, const Vector& to) {
    return degrees_of(dot(cross(from, to), axis), dot(across(from, axis), to));
}

}  // namespace rigmill::physics
