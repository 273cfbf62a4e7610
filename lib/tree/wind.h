#pragma once

#include "lib/scene/clip.h"
#include "lib/tree/rig.h"

namespace rigmill {

/// For each bone its rotation over one loop, in a rig whose bones all rest unturned.
std::vector<Channel<Quat>> wind_keys(const TreeRig& rig, const TreeProperties& tree);

constexpr double wind_ticks_per_second = 4800;

}  // namespace rigmill
