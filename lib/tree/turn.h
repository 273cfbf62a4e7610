#pragma once

#include "lib/scene/transform.h"

// Angles are in degrees. These rest on portable_math.h, since one bit can decide whether a branch
// splits.
namespace rigmill {

constexpr float degrees_per_radian = 57.29578f;
constexpr Vec3 skyward{0, 1, 0};

float sine_of(float degrees);
float cosine_of(float degrees);

/// A turn about a vector by as many degrees as it is long.
Quat turn_about(const Vec3& axis_times_degrees);

/// Which way something points, and how it is rolled. Both have unit length and are at right angles.
struct Heading {
    Vec3 forward{0, 1, 0};
    Vec3 right{1, 0, 0};

    Vec3 across() const;

    /// The direction `cone` degrees off `forward`, towards `right` turned by `roll`.
    Vec3 aside(float cone, float roll) const;

    /// Pointing along `direction` with as little roll as may be; unchanged if that is zero.
    Heading towards(const Vec3& direction) const;
};

}  // namespace rigmill
