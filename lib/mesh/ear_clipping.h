#pragma once

#include <span>
#include <vector>

#include <glm/vec2.hpp>

#include "lib/scene/index.h"

namespace rigmill {

/// Cuts a counter-clockwise polygon into triangles: three indices into `points` for each, and two
/// triangles fewer than there are points. What is left of one that crosses itself becomes a fan.
std::vector<Index> clip_ears(std::span<const glm::dvec2> points);

}  // namespace rigmill
