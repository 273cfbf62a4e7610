#pragma once

#include <optional>
#include <vector>

#include "lib/anim/environment.h"
#include "lib/anim/simulation.h"
#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/physics/ragdoll/parameters.h"

namespace rigmill {

/// The environment with gravity, drag, bounce and a floor chosen where it leaves them open.
Environment ragdoll_environment(const Scene& scene, const RagdollStart& start, Environment given);

/// Every joint that the doll will have and that can be named, with nothing left open, and then
/// those of `given` that are no joints.
std::vector<RagdollJoint> ragdoll_joints(const Scene& scene, const RagdollStart& start,
                                         const std::vector<RagdollJoint>& given);

struct RagdollFall {
    Clip clip;
    Index bodies = 0;
    bool is_person = false;              ///< Whether its knees and elbows were recognised.
    std::optional<double> rest_seconds;  ///< From when it lies quite still, if it gets that far.
    std::vector<double> energies;        ///< At each frame, of a doll whose mass is about 1.
};

/// Lets a skinned character fall. The clip is for the scene's own skeleton; if the environment
/// gives no length, it ends when the doll lies still. The same input gives the same bytes on every
/// platform. Throws an Error if there is no skin, or the forces are too great to simulate.
RagdollFall bake_ragdoll(const Scene& scene, const RagdollStart& start,
                         const Environment& environment, const RagdollParameters& parameters,
                         Diagnostics& diagnostics, const Limits& limits = {},
                         const Progress& progress = {});

}  // namespace rigmill
