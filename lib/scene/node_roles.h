#pragma once

#include <vector>

#include "lib/scene/scene.h"

// What each node does for its scene. The vectors have an element for each node.
namespace rigmill {

/// Whether some clip has a track for it.
std::vector<bool> animated_nodes(const Scene& scene);

/// Whether it is animated or a bone.
std::vector<bool> joint_nodes(const Scene& scene);

/// Whether some position of the mesh is moved by no bone, and so follows the mesh's node.
bool has_loose_positions(const Mesh& mesh);

/// Whether it does nothing but hold meshes that their bones place entirely. The parent and the
/// transform of such a node have no effect on the model.
std::vector<bool> mere_skin_holders(const Scene& scene);

}  // namespace rigmill
