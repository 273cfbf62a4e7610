#pragma once

#include "lib/anim/pose.h"
#include "lib/compare/looks.h"

namespace rigmill {

/// Compares the faces of two posed scenes whose vertices agree to within `distance`: that they
/// cover the same surface, face the same way, and have the same UVs and materials.
void compare_surfaces(const Scene& a, const Pose& pose_a, const Scene& b, const Pose& pose_b,
                      float distance, const SceneLooks& looks, Comparison& result);

}  // namespace rigmill
