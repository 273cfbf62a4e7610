#pragma once

#include <vector>

#include "lib/physics/ragdoll/anatomy.h"
#include "lib/physics/rigid_bodies.h"

namespace rigmill::ragdoll {

/// How quickly things happen to a figure, which depends on its size and on gravity.
struct Pace {
    Pace(double size, const Vector& gravity);

    double acceleration;  ///< Gravity's, or the usual one for the size if there is none.
    double second;        ///< The time in which it does what a person does in a second.
    double speed;         ///< What is to it as a metre a second is to a person.
};

/// A rigid body for each segment, standing still in the starting pose, with joints and contacts.
/// `meets_round_things` gives the bodies more points, so that those do not dent the skin.
physics::RigidBodies assemble(const Figure& figure, const Anatomy& anatomy,
                              const std::vector<RagdollJoint>& joints, const Pace& pace,
                              bool meets_round_things);

}  // namespace rigmill::ragdoll
