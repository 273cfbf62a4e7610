#pragma once

#include "lib/scene/scene.h"

namespace rigmill {

/// Gives each track that has no node a root node of its name, so that a file of animation alone can
/// be posed and measured.
void add_nodes_for_tracks(Scene& scene);

/// Bones and tracks hold the name of their node too. Call this after renaming nodes.
void spread_node_names(Scene& scene);

}  // namespace rigmill
