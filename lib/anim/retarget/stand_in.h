#pragma once

#include <optional>

#include "lib/scene/scene.h"

namespace rigmill::retarget {

/// A copy to retarget with, of a scene whose skeleton cannot be measured as it is: one that has no
/// rest pose, or whose limbs lack joints. Nodes keep their indices, and new ones come last.
/// Nothing if the scene can be measured as it is.
std::optional<Scene> stand_in_for(const Scene& scene);

}  // namespace rigmill::retarget
