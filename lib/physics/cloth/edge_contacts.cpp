#include "lib/physics/cloth/edge_contacts.h"

#include <algorithm>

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

/// Whether the edge can touch the obstacle within this step, and can get out of its way.
bool may_meet(const Point& a, const Point& b, const Obstacle& obstacle, double clearance) {
    for (const Point* end : {&a, &b})
        if (end->inverse_mass == 0 && gap_to(obstacle.to, end->position).distance < clearance)
            return false;
    const double speed = std::sqrt(std::max(squared(a.velocity), squared(b.velocity)));
    const double reach = clearance + 2 * (speed + obstacle.top_speed()) * step_seconds;
    return gap_to(obstacle.to, nearest_on_line(a.position, b.position, obstacle.to)).distance <
           reach;
}

}  // namespace

void EdgeContacts::begin_step(Solver& solver, double /*end_time*/) {
    pairs_.clear();
    for (Index i = 0; i < count_of(solver.obstacles()); ++i) {
        const Obstacle& obstacle = solver.obstacles()[i];
        if (obstacle.to.is_plane) continue;
        // A chord of length c dips c * c / 8r into a circle.
        const double harmless = 8 * obstacle.to.radius * dip_;
        for (const Edge& edge : fabric_.edges) {
            const Point& a = solver.points[edge[0]];
            const Point& b = solver.points[edge[1]];
            if (squared(a.position - b.position) <= harmless) continue;
            const double clearance = std::min(a.radius, b.radius) - dip_;
            if (a.inverse_mass + b.inverse_mass > 0 && may_meet(a, b, obstacle, clearance))
                pairs_.push_back({edge, i, clearance});
        }
    }
}

void EdgeContacts::constrain(Solver& solver) {
    for (const Pair& pair : pairs_)
        push_edge_out(solver.points[pair.edge[0]], solver.points[pair.edge[1]],
                      solver.obstacles()[pair.obstacle], pair.clearance, solver.world().friction);
}

}  // namespace rigmill::physics::cloth
