#pragma once

#include <span>

#include "lib/core/diagnostic.h"
#include "lib/physics/ragdoll/doll.h"

// What a doll does at the start of its fall. The bodies are those of the anatomy's segments.
namespace rigmill::ragdoll {

/// Gives the bodies the velocities that the clip has at that moment.
void carry_on(const Figure& figure, const Anatomy& anatomy, std::span<physics::Body> bodies,
              Diagnostics& diagnostics);

/// Throws an Error if the node is no part of the doll.
void apply_push(const Figure& figure, const Anatomy& anatomy, const RagdollPush& push,
                std::span<physics::Body> bodies);

struct Unbalancing {
    Vector up;
    Pace pace;
    std::uint64_t seed = 1;  ///< With an odd one a person falls forwards, with an even one back.
    bool is_pushed = false;  ///< Then it falls the way it is pushed, however weakly.
    unsigned attempt = 0;    ///< Each later one tips it harder.
};

/// Whether its centre of mass is about as low as it can get.
bool is_lying(const Figure& figure, const Anatomy& anatomy, const Vector& up,
              std::span<const physics::Body> bodies);

/// Makes sure that a standing doll falls. One that moves already is tipped the way it goes.
void unbalance(const Figure& figure, const Anatomy& anatomy, const Unbalancing& how,
               std::span<physics::Body> bodies);

/// Moves the whole doll out of the planes that it starts in. Returns how far.
double lift_out_of_planes(std::span<const physics::Shape> shapes, std::span<physics::Body> bodies);

}  // namespace rigmill::ragdoll
