#pragma once

#include "lib/anim/backdrop.h"
#include "lib/physics/cloth/subject.h"
#include "lib/physics/solver.h"

namespace rigmill::physics::cloth {

/// Where the solver's points are now.
Places places_of(const Solver& solver);

/// Moves pins and colliders with the model's own motion. It must be the solver's first part.
class Lead final : public Part {
public:
    /// All must outlive it.
    Lead(const Scene& scene, const Subject& subject, const Backdrop& backdrop,
         const Colliders& colliders, double start_time);

    void begin_step(Solver& solver, double end_time) override;

    /// Where the animation puts the points, at the start and at the end of this step.
    const Places& from() const { return from_; }
    const Places& to() const { return to_; }

private:
    const Scene& scene_;
    const Subject& subject_;
    const Backdrop& backdrop_;
    const Colliders& colliders_;
    Places from_;
    Places to_;
};

}  // namespace rigmill::physics::cloth
