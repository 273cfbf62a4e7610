#pragma once

#include <span>

#include "lib/anim/pose.h"

namespace rigmill {

/// What posed_positions does, for a mesh that may stand in for the instance's own, and into memory
/// that the caller keeps. `placed` is as long as the mesh's positions.
void place_vertices(const Mesh& mesh, MeshInstance instance, const Pose& pose,
                    std::span<Vec3> placed);

}  // namespace rigmill
