#include "lib/physics/rigid_bodies.h"

namespace rigmill::physics {

double RigidBodies::energy(const Vector& gravity) const {
    double sum = 0;
    for (const Body& body : bodies) {
        if (body.inverse_mass == 0) continue;
        const Vector spin = conjugate(body.turn) * body.spin;
        sum += (squared(body.velocity) / 2 - dot(gravity, body.position)) / body.inverse_mass +
               dot(spin, spin / body.inverse_inertia) / 2;
    }
    return sum;
}

bool RigidBodies::have_stirred() const {
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        const double angle = 2 * length(axis_part(bodies[i].turn * conjugate(marks_[i].turn)));
        if (distance(bodies[i].position, marks_[i].position) + angle * radii_[i] > still_distance)
            return true;
    }
    return false;
}

void RigidBodies::mark_places() {
    marks_.clear();
    marks_.reserve(bodies.size());
    for (const Body& body : bodies) marks_.push_back({body.position, body.turn});
    still_for_ = 0;
}

void RigidBodies::begin_step(Solver& solver, double /*end_time*/) {
    if (radii_.empty()) {
        radii_.reserve(bodies.size());
        for (const Body& body : bodies) radii_.push_back(radius_of(body));
        spin_kept_ = portable::exponential(-solver.world().drag * substep_seconds);
        mark_places();
    }

    // Joints can hand the speed of any body to any other.
    double fastest = 0;
    for (std::size_t i = 0; i < bodies.size(); ++i)
        fastest =
            std::max(fastest, length(bodies[i].velocity) + length(bodies[i].spin) * radii_[i]);
    fastest += length(solver.world().gravity) * step_seconds;
    contacts.list(solver, bodies, radii_, fastest * step_seconds + still_distance);

    if (!contacts.near_obstacle() || contacts.near_moving_obstacle(solver) || have_stirred())
        mark_places();
    else
        still_for_ += step_seconds;
    if (is_asleep())
        for (Body& body : bodies) body.velocity = body.spin = Vector(0);
}

// The gyroscopic torque is left out: stepped explicitly it adds energy, and limbs hardly show it.
void RigidBodies::accelerate(Solver& solver) {
    if (is_asleep()) return;
    for (Body& body : bodies) {
        if (body.inverse_mass == 0) continue;
        body.velocity = solver.accelerated(body.velocity);
        body.spin *= spin_kept_;
        body.moved = body.turned = Vector(0);
        body.shift(body.velocity * substep_seconds, body.spin * substep_seconds);

        const Matrix axes = mat3_cast(body.turn);
        const Vector& own = body.inverse_inertia;
        body.turnability =
            Matrix(axes[0] * own.x, axes[1] * own.y, axes[2] * own.z) * transpose(axes);
    }
}

void RigidBodies::constrain(Solver& solver) {
    if (is_asleep()) return;
    for (Joint& joint : joints) joint.solve(bodies);
    contacts.solve(solver, bodies);
}

void RigidBodies::damp(Solver& /*solver*/) {
    if (is_asleep()) return;
    for (Joint& joint : joints) joint.end_substep(bodies);
    for (Body& body : bodies) {
        body.velocity = body.moved * (1 / substep_seconds);
        body.spin = body.turned * (1 / substep_seconds);
    }
    contacts.bounce(bodies);
}

}  // namespace rigmill::physics
