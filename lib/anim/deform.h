#pragma once

#include <vector>

#include "lib/anim/pose.h"
#include "lib/scene/box.h"

namespace rigmill {

/// The mesh's shape under those weights, in its own space. The normals are parallel to its own.
MorphTarget morphed(const Mesh& mesh, const MorphWeights& weights);

/// Morphed, skinned and placed: in world space, parallel to the mesh's positions.
std::vector<Vec3> posed_positions(const Scene& scene, MeshInstance instance, const Pose& pose);

/// Likewise, at unit length. They are indexed like the mesh's own normals, except that a skinned
/// mesh with separately indexed normals gets one for each corner.
Attribute<Vec3> posed_normals(const Scene& scene, MeshInstance instance, const Pose& pose);

/// Whether the pose mirrors the mesh, so that in world space its fronts run clockwise. A skinned
/// mesh goes by the bones that carry most of its weight.
bool is_mirrored(const Scene& scene, MeshInstance instance, const Pose& pose);

/// The mesh as it is drawn: in world space, right side out, without bones or morph targets.
Mesh posed_mesh(const Scene& scene, MeshInstance instance, const Pose& pose);

/// Of all posed positions.
Box bounds_of(const Scene& scene, const Pose& pose);

/// The diagonal of the bounds at rest, or of the nodes' if there is no mesh. Tolerances are
/// stated as fractions of it.
float model_size(const Scene& scene);

}  // namespace rigmill
