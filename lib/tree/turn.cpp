#include "lib/tree/turn.h"

#include <cmath>

#include <glm/geometric.hpp>

#include "lib/core/portable_math.h"

namespace rigmill {

float sine_of(float degrees) {
    return static_cast<float>(portable::sine(degrees));
}

float cosine_of(float degrees) {
    return static_cast<float>(portable::cosine(degrees));
}

Quat turn_about(const Vec3& axis_times_degrees) {
    const float half = glm::length(axis_times_degrees) / 2;
    return {cosine_of(half), unit_or(axis_times_degrees, Vec3(0)) * sine_of(half)};
}

Vec3 Heading::across() const {
    return cross(forward, right);
}

Vec3 Heading::aside(float cone, float roll) const {
    const Vec3 outward = right * cosine_of(roll) + across() * sine_of(roll);
    return forward * cosine_of(cone) + outward * sine_of(cone);
}

Heading Heading::towards(const Vec3& direction) const {
    const Vec3 ahead = unit_or(direction, forward);
    // Of two axes at right angles, at least one is well clear of the new direction.
    const bool right_is_clear = std::abs(dot(right, ahead)) < 0.99f;
    const Vec3 side = right_is_clear ? right : forward * -dot(right, ahead);
    return {ahead, normalize(side - ahead * dot(side, ahead))};
}

}  // namespace rigmill
