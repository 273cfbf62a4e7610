#pragma once

#include "lib/anim/pose.h"

namespace rigmill {

/// Makes the pose the scene's only one. Nodes take their posed transforms; skinned meshes move to a
/// new root node, in world space; and bones, morph targets and clips go.
void freeze_pose(Scene& scene, const Pose& pose);

}  // namespace rigmill
