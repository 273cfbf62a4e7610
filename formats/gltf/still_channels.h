#pragma once

#include <span>
#include <vector>

#include "formats/gltf/node_curves.h"

// Most channels of a character do nothing: bones keep their length, and fingers their grip. Such a
// channel needs one key, or none.
namespace rigmill::gltf {

/// For each clip, the curves of each of its tracks.
using ClipCurves = std::vector<std::vector<NodeCurves>>;

/// Marks the curves that are constant, and leaves each of them one value. One is needless only if
/// it is at rest in every clip, since a player leaves a node as the last clip left it.
void mark_still_curves(ClipCurves& clips, const Scene& scene, const Layout& layout);

/// Leaves a clip's constant channels one key, and its needless ones none. But one of them takes the
/// times that the clip would lose: its first and last if `only_ends`, and otherwise all, since they
/// are then all that shows its frames.
void drop_constant_keys(std::span<KeyTimes* const> channels, bool only_ends);

}  // namespace rigmill::gltf
