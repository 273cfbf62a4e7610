#pragma once

#include "lib/scene/scene.h"

namespace rigmill::tree {

/// Embeds, as PNG, each texture that has the name of a generated one and no image yet. Drawing them
/// is slower than growing a tree, so call it once for a scene of many trees.
void embed_generated_textures(Scene& scene);

}  // namespace rigmill::tree
