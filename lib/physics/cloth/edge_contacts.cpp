#include "lib/physics/cloth/edge_contacts.h"

#include <algorithm>

#include <glm/common.hpp>

namespace rigmill::physics::cloth {
namespace {

void push_edge_out(Point& a, Point& b, const Obstacle& obstacle, double clearance,
                   double friction) {
    const Vector nearest = nearest_on_line(a.position, b.position, obstacle.now);
    const Gap gap = gap_to(obstacle.now, nearest);
    const double depth = clearance - gap.distance;
    const double span = squared(b.position - a.position);
    if (depth <= 0 || span == 0) return;

    const double of_b = dot(nearest - a.position, b.position - a.position) / span;
    const double of_a = 1 - of_b;
    const Vector moved = (a.position - a.previous) * of_a + (b.position - b.previous) * of_b;
    const Vector slip = across(moved - obstacle.velocity(gap.along) * substep_seconds, gap.normal);
    const Vector push = gap.normal * depth -
                        direction_or(slip, Vector(0)) * std::min(length(slip), friction * depth);
    // Close to a pin, the lever would fling the other end.
    const double give = std::max(of_a * of_a * a.inverse_mass + of_b * of_b * b.inverse_mass,
                                 (a.inverse_mass + b.inverse_mass) / 4);
    a.position += push * (of_a * a.inverse_mass / give);
    b.position += push * (of_b * b.inverse_mass / give);
}

/// The box around all that a thing can touch within a step.
struct Sweep {
    Vector low;
    Vector high;

    Sweep(const Vector& a, const Vector& b, double radius, double speed)
        : low(min(a, b) - (radius + 2 * speed * step_seconds)),
          high(max(a, b) + (radius + 2 * speed * step_seconds)) {}

    bool meets(const Sweep& other) const {
        return low.y <= other.high.y && other.low.y <= high.y && low.x <= other.high.x &&
               other.low.x <= high.x && low.z <= other.high.z && other.low.z <= high.z;
    }
};

double top_speed(const Point& a, const Point& b) {
    return std::sqrt(std::max(squared(a.velocity), squared(b.velocity)));
}

/// Whether the edge can touch the obstacle within this step, and can get out of its way.
bool may_meet(const Point& a, const Point& b, const Obstacle& obstacle, double clearance,
              double margin) {
    for (const Point* end : {&a, &b})
        if (end->inverse_mass == 0 && gap_to(obstacle.to, end->position).distance < clearance)
            return false;
    const double reach =
        clearance + margin + 2 * (top_speed(a, b) + obstacle.top_speed()) * step_seconds;
    return gap_to(obstacle.to, nearest_on_line(a.position, b.position, obstacle.to)).distance <
           reach;
}

}  // namespace

void EdgeContacts::begin_step(Solver& solver, double /*end_time*/) {
    pairs_.clear();
    struct Target {
        Index obstacle;
        double harmless;  ///< The square of the longest edge that its ends keep out.
        Sweep sweep;
    };
    std::vector<Target> targets;
    for (Index i = 0; i < count_of(solver.obstacles()); ++i) {
        const Obstacle& obstacle = solver.obstacles()[i];
        const Shape& to = obstacle.to;
        // A chord of length c dips c * c / 8r into a circle.
        if (!to.is_plane)
            targets.push_back(
                {i, 8 * to.radius * dip_, {to.a, to.b, to.radius, obstacle.top_speed()}});
    }
    if (targets.empty()) return;

    // An edge that rests on an obstacle has no speed. Unless it stays listed, it sinks and jitters.
    const double margin = 0.005 * fabric_.size;
    for (const Edge& edge : fabric_.edges) {
        const Point& a = solver.points[edge[0]];
        const Point& b = solver.points[edge[1]];
        if (a.inverse_mass + b.inverse_mass == 0) continue;
        const double span = squared(a.position - b.position);
        const double clearance = std::min(a.radius, b.radius) - dip_;
        const Sweep sweep(a.position, b.position, std::max(clearance, 0.0) + margin,
                          top_speed(a, b));
        for (const Target& target : targets)
            if (span > target.harmless && sweep.meets(target.sweep) &&
                may_meet(a, b, solver.obstacles()[target.obstacle], clearance, margin))
                pairs_.push_back({edge, target.obstacle, clearance});
    }
}

void EdgeContacts::constrain(Solver& solver) {
    for (const Pair& pair : pairs_)
        push_edge_out(solver.points[pair.edge[0]], solver.points[pair.edge[1]],
                      solver.obstacles()[pair.obstacle], pair.clearance, solver.world().friction);
}

}  // namespace rigmill::physics::cloth
