#pragma once

#include <vector>

#include "lib/physics/body_contacts.h"
#include "lib/physics/joint.h"

namespace rigmill::physics {

/// Rigid bodies, their joints and their contacts, as a part of the solver's loop. Once they have
/// all lain nearly still for a while they sleep, and do not move at all until an obstacle does.
/// A part that leads obstacles must join the solver before this one.
class RigidBodies final : public Part {
public:
    std::vector<Body> bodies;
    std::vector<Joint> joints;
    BodyContacts contacts;

    double drag = 0;                ///< Per second, beside that of the air.
    double still_distance = 0.004;  ///< They sleep when no point has moved this far
    double still_seconds = 0.3;     ///< for this long.

    bool is_asleep() const { return still_for_ >= still_seconds; }

    /// Of motion, and of height in that gravity.
    double energy(const Vector& gravity) const;

    void begin_step(Solver& solver, double end_time) override;
    void accelerate(Solver& solver) override;
    void constrain(Solver& solver) override;
    void damp(Solver& solver) override;

private:
    struct Place {
        Vector position;
        Turn turn;
    };

    bool have_stirred() const;
    void mark_places();
    void cap_energy(const Vector& gravity);

    std::vector<double> radii_;
    std::vector<Place> marks_;
    double still_for_ = 0;
    bool is_left_alone_ = false;  ///< On the ground, with nothing that could add energy.
    double most_energy_ = 0;
    double velocity_kept_ = 1;  ///< In a substep.
    double spin_kept_ = 1;
};

}  // namespace rigmill::physics
