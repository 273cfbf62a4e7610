#pragma once

#include "lib/scene/scene.h"

namespace rigmill {

/// Gives each track that has no node a root node of its name, so that a file of animation alone can
/// be posed and measured.
void add_nodes_for_tracks(Scene& scene);

}  // namespace rigmill
