#pragma once

#include <optional>
#include <vector>

#include "lib/physics/ragdoll/anatomy.h"

namespace rigmill::ragdoll {

/// What is decided about a node before its size is looked at.
struct NodePlan {
    enum class Kind { open, joint, fixed };

    Kind kind = Kind::open;
    Role role = Role::other;
    Index tip = no_index;      ///< As in a Segment.
    Index carrier = no_index;  ///< A joint that it moves with, though it is not below it.
};

/// If the skeleton has two arms and two legs, marks in `plans` the joints that a person falls with
/// and fixes the bones between and beyond them. Tails, wings and capes stay open.
std::optional<Bearings> plan_person(const Scene& scene, std::vector<NodePlan>& plans);

}  // namespace rigmill::ragdoll
