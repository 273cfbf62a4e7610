#pragma once

#include <span>

#include "lib/uv/loop.h"

namespace rigmill::uv {

/// One frame of a moving texture.
struct Still {
    UvPlacement placement;  ///< Applied after the diffuse map's own.
    Index texture =
        no_index;  ///< If any, it replaces that map's. The first still has the map's own.
};

/// `count` evenly spaced moments of a scroll or a spin.
std::vector<Still> stills_of(const Loop& loop, Index count);

/// Moves textures in a way that needs nothing of a player but node animation. The faces of the
/// materials, which must have diffuse maps, are copied for each still. Each copy hangs below a node
/// of its own, which the clip scales to 1 in its turn and to 0 otherwise. At rest the first shows.
/// Throws an Error for a skinned mesh, since that ignores its node.
void add_copies(Scene& scene, Index clip, std::span<const Index> materials,
                std::span<const Still> stills, const Channel<Index>& steps,
                const Limits& limits = {});

}  // namespace rigmill::uv
