#pragma once

#include "lib/scene/scene.h"

namespace rigmill {

/// For formats that lay a texture on by the first UV set as it stands: makes that set what each
/// face's diffuse map looks up, and the maps plain. A set that this displaces takes the place of
/// the one that the diffuse maps used, if they all used the same.
void build_placement_into_uvs(Scene& scene);

}  // namespace rigmill
