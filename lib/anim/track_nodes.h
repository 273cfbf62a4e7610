#pragma once

#include <vector>

#include "lib/scene/scene.h"

namespace rigmill {

/// For each node its track, or null.
std::vector<const Track*> tracks_by_node(const Scene& scene, const Clip& clip);

/// Gives each track that has no node a root node of its name, so that a file of animation alone can
/// be posed and measured.
void add_nodes_for_tracks(Scene& scene);

/// Bones and tracks hold the name of their node too. Call this after renaming nodes.
void spread_node_names(Scene& scene);

}  // namespace rigmill
