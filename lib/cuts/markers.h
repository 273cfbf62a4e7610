#pragma once

#include <span>
#include <vector>

#include "lib/core/limits.h"
#include "lib/scene/scene.h"

namespace rigmill::cuts {

/// A pose as the places of some points on the model, like the markers of motion capture, so that
/// skeletons and vertex frames look alike. A unit is the size of the part that moves.
using Markers = std::vector<Vec3>;

/// The pose at each of the ticks. The markers are vertices that move or, if none does, points
/// around the joints. There are none if the clip moves nothing.
std::vector<Markers> follow_markers(const Scene& scene, const Clip& clip,
                                    std::span<const double> ticks, const Limits& limits);

/// How far the markers of two poses lie apart, as a root mean square.
float distance_between(const Markers& a, const Markers& b);

/// The same after moving one pose onto the other, so that travel does not count.
float distance_in_place(const Markers& a, const Markers& b);

}  // namespace rigmill::cuts
