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
        mark_places();
    }
    velocity_kept_ = portable::exponential(-drag * substep_seconds);
    spin_kept_ = portable::exponential(-(drag + solver.world().drag) * substep_seconds);

    // Joints can hand the speed of any body to any other.
    double fastest = 0;
    for (std::size_t i = 0; i < bodies.size(); ++i)
        fastest =
            std::max(fastest, length(bodies[i].velocity) + length(bodies[i].spin) * radii_[i]);
    fastest += length(solver.world().gravity) * step_seconds;
    contacts.list(solver, bodies, radii_, fastest * step_seconds + still_distance);

    const bool may_rest = contacts.near_obstacle() && !contacts.near_moving_obstacle(solver);
    is_left_alone_ = may_rest && solver.world().wind * solver.world().drag == Vector(0);
    most_energy_ = energy(solver.world().gravity);
    if (!may_rest || have_stirred())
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
        body.velocity = solver.accelerated(body.velocity * velocity_kept_);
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

// A hard landing squeezes joints and contacts by more than one pass undoes, and they spring back
// with energy that nothing gave them.
void RigidBodies::cap_energy(const Vector& gravity) {
    const double total = energy(gravity);
    if (total <= most_energy_) {
        most_energy_ = total;
        return;
    }
    const double kinetic = energy(Vector(0));
    const double excess = std::min(total - most_energy_, kinetic);
    most_energy_ = total - excess;
    if (kinetic == 0) return;
    const double kept = std::sqrt(1 - excess / kinetic);
    for (Body& body : bodies) {
        body.velocity *= kept;
        body.spin *= kept;
    }
}

void RigidBodies::damp(Solver& solver) {
    if (is_asleep()) return;
    for (Joint& joint : joints) joint.end_substep(bodies);
    for (Body& body : bodies) {
        body.velocity = body.moved * (1 / substep_seconds);
        body.spin = body.turned * (1 / substep_seconds);
    }
    contacts.bounce(bodies);
    if (is_left_alone_) cap_energy(solver.world().gravity);
}

}  // namespace rigmill::physics
