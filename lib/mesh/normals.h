#pragma once

#include <span>
#include <vector>

#include "lib/scene/mesh.h"

namespace rigmill {

/// One normal per position: the mean of the faces around it, weighted by their angle there.
/// `positions` may be the mesh's own or any other shape of it.
std::vector<Vec3> smooth_normals(const Mesh& mesh, std::span<const Vec3> positions);

/// Normals for a mesh that has none. With smoothing groups a corner averages the faces that meet at
/// the same place and share a group with its own; without any, the mesh is smooth throughout.
Attribute<Vec3> computed_normals(const Mesh& mesh);

/// Replaces the normals, also those of the morph targets. Faces that meet at the same place are
/// smooth with each other if they are at most so many degrees apart at rest.
void recompute_normals(Mesh& mesh, float crease_degrees);

/// For each position, the first one that is at exactly the same place.
std::vector<Index> first_equal_positions(std::span<const Vec3> positions);

/// The same for each corner, so that corners at one place have one number.
std::vector<Index> places_of_corners(const Mesh& mesh);

}  // namespace rigmill
