#pragma once

#include <cmath>

#include <glm/ext/vector_double3.hpp>
#include <glm/geometric.hpp>

namespace rigmill::physics {

/// Simulations work in doubles, and use no function of the C library but the square root, so that
/// they give the same bytes everywhere. lib/core/portable_math.h has the rest.
using Vector = glm::dvec3;

inline double squared(const Vector& v) {
    return dot(v, v);
}

/// At unit length, or `fallback` if `v` has no direction.
inline Vector direction_or(const Vector& v, const Vector& fallback) {
    const double size = length(v);
    return size > 0 ? v * (1 / size) : fallback;
}

/// The part of `v` at right angles to the unit vector `axis`.
inline Vector across(const Vector& v, const Vector& axis) {
    return v - axis * dot(v, axis);
}

/// Some unit vector at right angles to the unit vector `axis`.
inline Vector any_across(const Vector& axis) {
    return normalize(across(std::abs(axis.x) < 0.7 ? Vector(1, 0, 0) : Vector(0, 1, 0), axis));
}

}  // namespace rigmill::physics
