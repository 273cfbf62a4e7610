#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/scene/scene.h"

// Makes the sets for single limbs that actions combine.
namespace rigmill::action {

/// For each node, whether it is chosen. A name stands for a node and all below it, and of several
/// above a node the nearest decides. With no `included` names, all that is not excluded is chosen.
/// Throws an Error for a name that is no node.
std::vector<bool> choose_nodes(const Scene& scene, std::span<const std::string> included,
                               std::span<const std::string> excluded);

/// Removes from one clip the tracks of the other nodes and of their meshes. The clip keeps its
/// length. Throws an Error if nothing would be left.
void keep_nodes(Scene& scene, Index index, const std::vector<bool>& chosen);

}  // namespace rigmill::action
