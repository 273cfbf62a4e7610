#pragma once

#include <vector>

#include "formats/ms3d/skeleton.h"

namespace rigmill::ms3d {

/// Where a group came from.
struct GroupSource {
    Index mesh = no_index;
    Index material = no_index;
};

/// Adds the vertices with their weights, the triangles, and a group for each material of each mesh
/// instance, all as placed by `pose`. The groups' materials are left to the caller. Throws if the
/// model is too large.
std::vector<GroupSource> add_geometry(Document& document, const WriteJob& job, const Pose& pose,
                                      const Skeleton& skeleton);

}  // namespace rigmill::ms3d
