#pragma once

#include <vector>

#include "lib/core/limits.h"
#include "lib/scene/index.h"
#include "lib/tree/properties.h"
#include "lib/tree/turn.h"

namespace rigmill {

/// A tree that needs more is refused.
constexpr std::size_t most_tree_vertices = 1'000'000;

/// A point on the centre line of a branch.
struct Knot {
    /// The knot before it or, for the first of a branch, the one that it springs from.
    Index parent = no_index;
    Vec3 position{0};
    Heading heading;      ///< Of the segment that ends here or, failing that, starts here.
    float thickness = 1;  ///< Relative to the initial dimensions; 0 at a tip.
    int iteration = 0;
};

/// A run of at least two knots, of which the last is the tip.
struct Branch {
    Index first = 0;
    Index last = 0;
    Index sides = 3;  ///< Of its rings.
};

struct Frond {
    Index knot = 0;   ///< It grows on the segment that ends here,
    float along = 1;  ///< this far from its start.
    Heading heading;
    Vec3 size{1};
};

/// The shape of a tree, before it has a surface. Parents come first.
struct Branching {
    std::vector<Knot> knots;
    std::vector<Branch> branches;
    std::vector<Frond> fronds;
};

/// The properties must be in range. Throws an Error as soon as the tree is too large.
Branching grow_branching(const TreeProperties& tree, const Limits& limits);

/// How many pieces a frond's card needs to show its curve.
int frond_pieces(const TreeExtras& extras);

}  // namespace rigmill
