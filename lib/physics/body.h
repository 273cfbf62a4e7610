#pragma once

#include <algorithm>
#include <vector>

#include "lib/anim/collision/shape.h"
#include "lib/physics/turn.h"

namespace rigmill::physics {

/// A rigid body. Its own space has the centre of mass as origin and the axes of inertia as axes.
/// An `arm` is the way from that centre to a point, in the world.
struct Body {
    Vector position{0};
    Turn turn = no_turn;
    Vector velocity{0};
    Vector spin{0};           ///< In radians a second.
    double inverse_mass = 0;  ///< 0 for a body that nothing moves.
    Vector inverse_inertia{0};

    std::vector<Vector> points;   ///< Of its surface. They stay out of obstacles,
    double point_radius = 0;      ///< by this much.
    std::vector<Shape> capsules;  ///< They stay out of other bodies, and of round obstacles.

    // Within a substep.
    Matrix turnability{0};  ///< The inverse inertia in the world.
    Vector moved{0};
    Vector turned{0};

    /// Gives it the mass and inertia of a solid box.
    void weigh_as_box(double mass, const Vector& half_sides) {
        const Vector squares = half_sides * half_sides;
        inverse_mass = 1 / mass;
        inverse_inertia = (3 / mass) / (squared(half_sides) - squares);
    }

    Vector to_world(const Vector& own) const { return position + turn * own; }
    Vector to_own(const Vector& world) const { return conjugate(turn) * (world - position); }
    Shape to_world(const Shape& own) const {
        return {to_world(own.a), to_world(own.b), own.radius};
    }

    Vector velocity_at(const Vector& arm) const { return velocity + cross(spin, arm); }
    Vector moved_at(const Vector& arm) const { return moved + cross(turned, arm); }

    /// How far a point yields along a unit vector to a push of 1 that way.
    double give_at(const Vector& arm, const Vector& direction) const {
        const Vector lever = cross(arm, direction);
        return inverse_mass + dot(lever, turnability * lever);
    }

    /// Moves it by a small way and a small rotation vector.
    void shift(const Vector& way, const Vector& rotation) {
        position += way;
        moved += way;
        turned += rotation;
        turn += Turn(0, rotation * 0.5) * turn;
        // One step of Newton's method restores the unit length, with no square root.
        turn *= 1.5 - 0.5 * std::min(dot(turn, turn), 2.0);
    }

    /// Pushes and wrenches are to positions what impulses are to velocities.
    void push(const Vector& arm, const Vector& amount) {
        shift(amount * inverse_mass, turnability * cross(arm, amount));
    }
    void wrench(const Vector& amount) { shift(Vector(0), turnability * amount); }

    void kick(const Vector& arm, const Vector& impulse) {
        velocity += impulse * inverse_mass;
        spin += turnability * cross(arm, impulse);
    }
};

}  // namespace rigmill::physics
