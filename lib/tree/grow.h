#pragma once

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/scene/scene.h"
#include "lib/tree/properties.h"

namespace rigmill {

/// A tree standing at the origin, the same bit for bit on every platform. Node 0 is the only root
/// and holds the skinned meshes, each of which has one material, 16-bit indices and at most four
/// weights a vertex. With wind there is one looping clip, "Wind". Textures are only named:
/// formats/common/textures/generated.h adds the generated images.
///
/// A property outside its range is brought into it with a warning. Throws an Error if the tree
/// would be too large.
Scene grow_tree(const TreeProperties& properties, Diagnostics& diagnostics,
                const Limits& limits = {});

}  // namespace rigmill
