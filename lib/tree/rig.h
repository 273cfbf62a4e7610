#pragma once

#include <array>

#include "lib/tree/branching.h"

namespace rigmill {

/// A tree that needs more, and has no cap, is refused.
constexpr std::size_t most_tree_bones = 10'000;

/// The bones that move a point, heaviest first. The weights sum to 1; unused ones are 0.
struct BoneBlend {
    struct Pull {
        Index bone = 0;
        float weight = 0;
    };
    std::array<Pull, 4> pulls;

    static BoneBlend only(Index bone) { return {{Pull{bone, 1}}}; }
};

/// From `a` at 0 to `b` at 1, keeping the four heaviest.
BoneBlend mixed(const BoneBlend& a, const BoneBlend& b, float fraction);

struct TreeBone {
    Index parent = no_index;
    Index branch = 0;
    Index number = 0;  ///< Within its branch.
    Vec3 pivot{0};
    Vec3 lever{0};        ///< The direction from the pivot to the middle of all that it carries.
    float thickness = 1;  ///< Of the wood half way along it.
};

/// Bone 0 is the root, which holds the foot of the tree still. Parents come first.
struct TreeRig {
    std::vector<TreeBone> bones;
    std::vector<BoneBlend> influences;  ///< For each knot.
};

/// A bone at the start of each branch and at every bone_resolution knots along it. Under a cap,
/// those that carry the most wood.
TreeRig rig_tree(const Branching& shape, const TreeProperties& tree);

}  // namespace rigmill
