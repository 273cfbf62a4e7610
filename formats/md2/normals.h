#pragma once

#include <cstdint>
#include <span>

#include "lib/scene/transform.h"

namespace rigmill::md2 {

/// The 162 directions that a vertex's normal can have, in the file's axes.
std::span<const Vec3> normal_table();

std::uint8_t nearest_normal(const Vec3& direction);

}  // namespace rigmill::md2
