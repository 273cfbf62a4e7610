#pragma once

#include <vector>

#include "lib/anim/retarget/bone_name.h"
#include "lib/scene/scene.h"

namespace rigmill::retarget {

/// Each node's transform in the world.
using Stance = std::vector<Mat4>;

inline Vec3 place_in(const Stance& stance, Index node) {
    return Vec3(stance[node][3]);
}

/// A scene's nodes seen as joints, which are all but the tips of a skinned model that only hold a
/// mesh or repeat their parent. The vectors have an element for each node.
struct Skeleton {
    /// The scene must outlive it.
    explicit Skeleton(const Scene& model);

    const Scene& scene;
    Stance rest;
    std::vector<bool> is_joint;
    std::vector<bool> has_skin;
    std::vector<BoneName> names;  ///< Without the prefix that they share.
    std::vector<std::vector<Index>>
        children;              ///< Joints only, the one that reaches furthest first.
    std::vector<float> reach;  ///< The length of the longest chain below.

    Index size() const { return count_of(rest); }
    Index parent(Index node) const { return scene.nodes[node].parent; }
    Vec3 place(Index node) const { return place_in(rest, node); }
    float distance(Index a, Index b) const;

    /// The lowest node that is, or is above, both. no_index if they are in different trees.
    Index fork_of(Index a, Index b) const;

    /// Whether `node` is `above`, or lies below it.
    bool leads_to(Index above, Index node) const { return fork_of(above, node) == above; }

    /// From the child of `above` down to `node`, which must lie below it.
    std::vector<Index> path(Index above, Index node) const;

    /// The node, its first child, and so on.
    std::vector<Index> chain_from(Index node) const;

    /// Where the skin was bound, in its own space but at the size and handedness that `anchor` has
    /// at rest. Empty if no skin hangs together with that node.
    Stance bind_stance(Index anchor) const;
};

}  // namespace rigmill::retarget
