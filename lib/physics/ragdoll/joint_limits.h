#pragma once

#include "lib/physics/joint.h"
#include "lib/physics/ragdoll/anatomy.h"

namespace rigmill::ragdoll {

/// How far a segment turns against its parent: a RagdollJoint with nothing left open.
struct JointLimits {
    bool is_hinge = false;
    Vec3 axis{0};
    double swing = 0;
    double least = 0;  ///< Of a cone's twist, or a hinge's angle.
    double most = 0;
};

/// What suits the segment's role, changed by those of `given` that name its node.
JointLimits limits_of(const Figure& figure, const Anatomy& anatomy, Index index,
                      const std::vector<RagdollJoint>& given);

/// The joint in the starting pose. Its bodies have the indices of the segments.
physics::JointPlan plan_joint(const Figure& figure, const Anatomy& anatomy, Index index,
                              const JointLimits& limits);

}  // namespace rigmill::ragdoll
