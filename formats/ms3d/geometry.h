#pragma once

#include <vector>

#include "formats/ms3d/materials.h"
#include "formats/ms3d/skeleton.h"

namespace rigmill::ms3d {

/// Throws if the scene draws more triangles than a file holds.
void check_triangle_count(const Scene& scene);

/// Adds the vertices with their weights, the triangles, and a group for each material of each mesh
/// instance, all as placed by `pose`. Returns each group's mesh. Throws if there are too many
/// vertices.
std::vector<Index> add_geometry(Document& document, const WriteJob& job, const Pose& pose,
                                const Skeleton& skeleton, const MaterialTable& materials);

}  // namespace rigmill::ms3d
