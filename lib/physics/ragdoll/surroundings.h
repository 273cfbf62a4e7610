#pragma once

#include <vector>

#include "lib/anim/recorder.h"
#include "lib/core/diagnostic.h"
#include "lib/physics/ragdoll/anatomy.h"
#include "lib/physics/solver.h"

namespace rigmill::ragdoll {

/// Against gravity, along the axis that is nearest to it, so that a tilted gravity makes a slope.
Vector upward_in(const Environment& environment);

/// The colliders that a doll falls among. One on a node of the doll itself is there for its cloth,
/// and is left out. One on another node goes on as the starting clip moves it.
class Surroundings final : public physics::Part {
public:
    /// The figure must outlive it.
    Surroundings(const Figure& figure, const Anatomy& anatomy, const Environment& environment,
                 Diagnostics& diagnostics);

    /// At the start.
    const std::vector<physics::Shape>& shapes() const { return shapes_; }

    /// For how long some collider may still move.
    double busy_seconds() const;

    void begin_step(physics::Solver& solver, double end_time) override;

    /// Keys the nodes that move colliders, so that the new clip shows what hit the doll.
    void record(double seconds, Recorder& recorder) const;

private:
    const Figure& figure_;
    physics::Colliders colliders_;
    std::vector<physics::Shape> shapes_;
    std::vector<const Track*> tracks_;  ///< That move colliders.
};

}  // namespace rigmill::ragdoll
