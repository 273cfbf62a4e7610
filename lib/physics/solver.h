#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lib/anim/collision/shape.h"

// Extended position-based dynamics, with one pass in each of many substeps, after Macklin et al.,
// "Small Steps in Physics Simulation" (2019).
namespace rigmill::physics {

/// Time passes in steps. At each, pins and colliders learn where to go next and what may touch is
/// listed. Neither steps nor substeps depend on when results are read.
constexpr int steps_per_second = 120;
constexpr int substeps_per_step = 10;
constexpr double step_seconds = 1.0 / steps_per_second;
constexpr double substep_seconds = step_seconds / substeps_per_step;

/// An Environment's numbers, with nothing left open.
struct World {
    Vector gravity{0, -9.8, 0};
    Vector wind{0};
    double drag = 0;
    double friction = 0.6;
    double bounce = 0;
};

/// What the environment leaves empty is as in a default World.
World world_of(const Environment& environment);

struct Point {
    Vector position{0};
    double inverse_mass = 1;  ///< 0 for a pin, which keeps its velocity whatever happens.
    double radius = 0;        ///< How far it stays from colliders.
    Vector velocity{0};
    Vector previous{0};  ///< Where it was when the substep began.
};

/// Keeps two points a distance apart.
struct Link {
    Index a = 0;
    Index b = 0;
    double length = 0;
    double compliance = 0;  ///< 1 / stiffness; 0 is rigid.
};

/// A collider on its way through a step.
struct Obstacle {
    Shape from;
    Shape to;
    Shape now;  ///< At the end of this substep.

    /// Of the place that Gap::along names.
    Vector velocity(double along) const {
        return ((to.a - from.a) * (1 - along) + (to.b - from.b) * along) / step_seconds;
    }
    double top_speed() const;
};

class Solver;

/// Forces, constraints or bodies that join the solver's loop. The calls come in this order.
class Part {
public:
    virtual ~Part() = default;

    /// Before each step, which will end at `end_time`: lead pins and obstacles there.
    virtual void begin_step(Solver& /*solver*/, double /*end_time*/) {}
    /// In each substep, before points move: add forces to velocities.
    virtual void accelerate(Solver& /*solver*/) {}
    /// After links, before points meet obstacles: correct positions.
    virtual void constrain(Solver& /*solver*/) {}
    /// When velocities have been taken from the new positions: damp them.
    virtual void damp(Solver& /*solver*/) {}
};

class Solver {
public:
    /// A run-up starts at a negative time, which is rounded to a whole step.
    explicit Solver(const World& world, std::span<const Shape> shapes = {}, double start_time = 0);

    std::vector<Point> points;
    std::vector<Link> links;

    /// The part must outlive the solver's last advance.
    void add(Part& part) { parts_.push_back(&part); }

    /// Runs on to the substep nearest to `time`. Points that start inside an obstacle are put
    /// outside first, and gain no speed by it.
    void advance_to(double time);

    /// For Part::begin_step: moves a pin, or all obstacles, smoothly to a place within the step.
    void lead_pin(Index point, const Vector& to);
    void lead_obstacles(std::span<const Shape> to);

    double time() const { return static_cast<double>(substep_) * substep_seconds; }
    const World& world() const { return world_; }
    const std::vector<Obstacle>& obstacles() const { return obstacles_; }

    /// A free velocity after one substep of gravity and drag.
    Vector accelerated(const Vector& velocity) const { return velocity * kept_by_drag_ + gained_; }

    /// How fast a thing leaves what it hit at `speed`. Slow things do not, or nothing would rest.
    double rebound(double speed) const { return speed > least_bounce_ ? speed * world_.bounce : 0; }

private:
    /// A point that may meet an obstacle during this step.
    struct Contact {
        Index point = 0;
        Index obstacle = 0;
        Vector listed_at{0};
        double leeway = 0;  ///< The point cannot touch until it is this far from there.
        bool touches = false;
        Vector normal{0};
        double leaving_speed = 0;  ///< Along the normal.
    };

    void begin_step();
    void list_contacts();
    void substep(double fraction_of_step);
    void solve(const Link& link);
    void solve(Contact& contact);
    void push_points_out();

    World world_;
    double kept_by_drag_;
    Vector gained_;
    double least_bounce_;
    std::int64_t first_substep_;
    std::int64_t substep_;
    std::vector<Obstacle> obstacles_;
    std::vector<Contact> contacts_;
    std::vector<Part*> parts_;
};

}  // namespace rigmill::physics
