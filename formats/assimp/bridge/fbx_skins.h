#pragma once

#include "lib/scene/scene.h"

namespace rigmill::assimp {

/// Puts each skinned mesh of a prepared scene on a node of its own at the origin, and bakes into it
/// where it was when it was bound. No pose changes. FBX ties a skin to its mesh's node and has one
/// bind pose for a bone, and its readers agree on these only when all skins are in world space.
void move_skins_to_world_space(Scene& scene);

/// Makes a bone of every node in a skeleton's tree, but for props and scaled containers. Assimp
/// writes any other node as an empty, and Blender refuses a skin that has one among its bones.
void complete_skeletons(Scene& scene);

}  // namespace rigmill::assimp
