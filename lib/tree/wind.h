#pragma once

#include "lib/scene/scene.h"
#include "lib/tree/rig.h"

namespace rigmill {

/// One loop of each bone's rotation. The bones are nodes in their order, and all rest unturned.
Clip wind_clip(const Scene& scene, Index first_node, const TreeRig& rig,
               const TreeProperties& tree);

constexpr double wind_ticks_per_second = 4800;

}  // namespace rigmill
