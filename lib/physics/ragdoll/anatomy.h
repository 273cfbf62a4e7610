#pragma once

#include <optional>
#include <vector>

#include "lib/physics/ragdoll/figure.h"

namespace rigmill::ragdoll {

/// What a joint is, as far as the skeleton is recognised.
enum class Role { other, spine, neck, head, shoulder, elbow, wrist, hip, knee, ankle };

/// Nodes that move as one rigid body.
struct Segment {
    Index node = no_index;    ///< The topmost, at which it turns.
    Index parent = no_index;  ///< The segment that it is joined to, if any.
    Role role = Role::other;
    Index tip = no_index;  ///< The next joint of an arm or a leg.
    physics::Flesh skin;
    physics::Flesh held;
    physics::Block block;  ///< Around the skin.
};

/// Which way a person faces in the rest pose. Each has unit length.
struct Bearings {
    Vector up{0, 1, 0};
    Vector forward{0, 0, 1};
    Vector left{1, 0, 0};
    Vector middle{0};  ///< The place between the hips.
};

/// A figure divided into rigid bodies.
struct Anatomy {
    std::vector<Segment> segments;
    std::vector<Index> segment_of;     ///< For each node; no_index if it does not fall.
    std::optional<Bearings> bearings;  ///< If the skeleton is a person's.

    bool is_joint(Index node) const;

    /// Whether `segment` is `top`, or hangs on it.
    bool hangs_on(Index segment, Index top) const;
};

/// Small bones are merged into their parents until about 20 bodies are left. A node that `joints`
/// names is always a joint, or never if it is `fixed`. Throws an Error if that makes too many.
Anatomy anatomy_of(const Figure& figure, const std::vector<RagdollJoint>& joints);

}  // namespace rigmill::ragdoll
