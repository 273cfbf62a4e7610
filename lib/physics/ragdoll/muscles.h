#pragma once

#include <vector>

#include "lib/physics/ragdoll/doll.h"

namespace rigmill::ragdoll {

/// Sets the joints' friction through a fall: high while the muscles still hold, low when the body
/// is limp, and rising again once it lies, until it sleeps. Friction only takes energy away, so
/// unlike springs it cannot make the doll twitch.
class Muscles final : public physics::Part {
public:
    /// The doll must outlive it.
    Muscles(physics::RigidBodies& doll, const Anatomy& anatomy, const RagdollParameters& parameters,
            const Pace& pace);

    void begin_step(physics::Solver& solver, double end_time) override;

private:
    struct Torques {
        double limp = 0;
        double tense = 0;  ///< More at the start.
        double viscous = 0;
    };

    bool is_calm(const physics::Solver& solver) const;

    physics::RigidBodies& doll_;
    Pace pace_;
    std::vector<Torques> torques_;  ///< For each joint.
    double tone_;

    // In a person's seconds.
    double age_ = 0;
    double calm_for_ = 0;
};

}  // namespace rigmill::ragdoll
