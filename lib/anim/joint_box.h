#pragma once

#include "lib/scene/box.h"

namespace rigmill {

/// What stands for a joint when distances are measured: a cube in its own space that reaches a
/// hundredth of the model's size in the world, so that a turn of the joint counts too.
inline Box joint_box(const Mat4& world, float model_size) {
    const float reach = model_size / 100 / glm::max(glm::length(Vec3(world[0])), 1.0f);
    return {Vec3(-reach), Vec3(reach)};
}

}  // namespace rigmill
