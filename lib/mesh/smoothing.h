#pragma once

#include <vector>

#include "lib/scene/mesh.h"

namespace rigmill {

/// A smoothing mask for each face of a mesh of triangles: its own if it has any, or else masks of
/// one bit that keep the hard edges of its normals. A mesh without normals is smooth throughout.
std::vector<Index> smoothing_groups_for(const Mesh& triangles);

}  // namespace rigmill
