#pragma once

#include <vector>

#include "lib/anim/environment.h"
#include "lib/scene/scene.h"

namespace rigmill::physics {

/// Capsules that fill a character's skin and follow its bones. Small bones, such as fingers, share
/// their parent's. The mesh `left_out`, such as a cape, is no part of the body.
std::vector<Collider> body_capsules(const Scene& scene, Index left_out = no_index);

}  // namespace rigmill::physics
