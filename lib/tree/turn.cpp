#include "lib/tree/turn.h"

#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>

namespace rigmill {
namespace {

float sine_series(double degrees) {
    double folded = degrees - 360 * std::floor((degrees + 90) / 360);
    if (folded > 90) folded = 180 - folded;
    const double x = folded * (std::numbers::pi / 180);
    // Taylor's series to the 15th power, which within a quarter turn is off by less than 1e-11.
    double sum = 1;
    for (int power = 15; power > 1; power -= 2) sum = 1 - sum * x * x / (power * (power - 1));
    return static_cast<float>(x * sum);
}

}  // namespace

float sine_of(float degrees) {
    return sine_series(degrees);
}

float cosine_of(float degrees) {
    return sine_series(degrees + 90.0);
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
