#pragma once

#include <optional>

#include <glm/ext/vector_double3.hpp>

#include "lib/scene/transform.h"

namespace rigmill::route {

/// Distances along a route are sums of many terms, which floats would blur.
using Exact = glm::dvec3;

/// Which way something faces without rolling, in radians. At 0 it faces +x; yaw turns that about
/// +y, and pitch raises it.
struct Bearing {
    double yaw = 0;
    double pitch = 0;
};

/// None for a direction that is zero or vertical.
std::optional<double> yaw_of(const Exact& direction);
double pitch_of(const Exact& direction);

/// The smaller turn from one to the other.
Bearing turn_between(const Bearing& from, const Bearing& to);

/// What turns +x that way.
Quat rotation_of(const Bearing& bearing);

/// What turns -z that way, for a camera.
Quat camera_rotation_of(const Bearing& bearing);

}  // namespace rigmill::route
