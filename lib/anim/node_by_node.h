#pragma once

#include <span>
#include <vector>

#include "lib/scene/box.h"
#include "lib/scene/scene.h"

// Posing every node at every key takes nodes times keys, which is far more than the clip holds if
// its nodes have keys at different times, or few have any. Such a clip is judged node by node. An
// error in one node's transform moves a vertex by no more than it moves a box around all that
// hangs below, and the errors along a chain add up at worst. That is a looser bound, but as safe.
namespace rigmill {

/// Whether posing all nodes at so many ticks is out of proportion to the nodes and keys there are.
bool is_too_sparse_to_pose(std::size_t nodes, std::size_t ticks, std::size_t keys);

/// A node's place in its hierarchy, for the whole of a clip.
struct Leverage {
    Box reach;                ///< In its own space, around all that it and its descendants move.
    float magnification = 1;  ///< The most that its ancestors enlarge a distance.
};

/// For each node. `reach` is the scene's reach_of_nodes. It holds for each of the clips, and for
/// any that has fewer of their keys.
std::vector<Leverage> leverage_of_nodes(const Scene& scene, std::span<const Box> reach,
                                        std::span<const Clip* const> clips);

/// A scene of that one node without its parent, and a clip of its track, which may be null.
Scene lone_node(const Scene& scene, Index node);
Clip lone_track(const Track* track, double ticks_per_second);

}  // namespace rigmill
