#pragma once

#include <span>
#include <vector>

#include "lib/physics/body.h"
#include "lib/physics/solver.h"

namespace rigmill::physics {

/// A capsule of each of two bodies, which must stay out of each other.
struct CapsulePair {
    Index a = 0;
    Index b = 0;
    Shape of_a;  ///< In the body's own space.
    Shape of_b;
    double overlap = 0;     ///< How deep in each other they may be.
    bool tightens = false;  ///< Whether `overlap` shrinks for good as they part.
};

/// How deep in each other they are; negative if they are apart.
double depth_of(const CapsulePair& pair, std::span<const Body> bodies);

/// From the centre of mass to the furthest of its points and capsules.
double radius_of(const Body& body);

/// Keeps rigid bodies out of obstacles and of each other, with friction and bounce.
class BodyContacts {
public:
    std::vector<CapsulePair> pairs;

    /// What is found deep inside something comes out at this speed, and does not keep it.
    double escape_speed = 1;

    /// Lists what may touch during a step in which no point of a body moves further than `reach`.
    void list(const Solver& solver, std::span<const Body> bodies, std::span<const double> radii,
              double reach);

    void solve(const Solver& solver, std::span<Body> bodies);

    /// When velocities have been taken from positions.
    void bounce(std::span<Body> bodies);

    bool near_obstacle() const { return !candidates_.empty(); }
    bool near_moving_obstacle(const Solver& solver) const;

private:
    /// A point or a capsule of a body, and an obstacle.
    struct Candidate {
        Index body = 0;
        Index obstacle = 0;
        Shape own;
    };

    /// Where a body is in another, or in an obstacle.
    struct Touch {
        Index a = 0;
        Index b = no_index;
        Vector place{0};
        Vector normal{0};  ///< The way out for `a`.
        double depth = 0;
        Vector surface_velocity{0};  ///< Of an obstacle.
        double leaving_speed = 0;
    };

    void list_near(const Body& body, Index index, const Shape& shape, Index obstacle, double reach);
    void resolve(const Solver& solver, std::span<Body> bodies, Touch touch);
    Body& other_of(const Touch& touch, std::span<Body> bodies) {
        return touch.b == no_index ? ground_ : bodies[touch.b];
    }

    std::vector<Candidate> candidates_;
    std::vector<Index> near_pairs_;
    std::vector<Touch> bounces_;
    Body ground_;  ///< Stands in for an obstacle.
};

}  // namespace rigmill::physics
