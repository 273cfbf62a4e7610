#pragma once

#include <span>

#include "formats/obj/layout.h"

// Surveys and scans lie millions of units from the origin, where a float steps by half a unit. Such
// a mesh is held around an origin of its own, to which its node moves it.
namespace rigmill::obj {

/// Whether the file's digits may say more than these floats do, so that doubles are worth reading.
bool may_be_blurred(std::span<const Vec3> positions);

/// For each part, the exact position at each of its corners.
std::vector<std::vector<glm::dvec3>> exact_corners_of(const Geometry& geometry,
                                                      const Layout& layout);

/// If floats blur the mesh, moves it close to the origin and returns where it was. Otherwise 0.
Vec3 move_near_origin(Mesh& mesh, std::span<const glm::dvec3> exact_corners);

/// Whether adding `offset` to the positions in floats would blur them.
bool is_far_for(const Vec3& offset, std::span<const Vec3> positions);

/// The sums, rounded to the digits that the positions have.
std::vector<glm::dvec3> exact_sums(const Vec3& offset, std::span<const Vec3> positions);

}  // namespace rigmill::obj
