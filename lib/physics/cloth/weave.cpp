#include "lib/physics/cloth/weave.h"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "lib/mesh/gather.h"

namespace rigmill::physics::cloth {
namespace {

// The share of an edge's or a hinge's own velocity that it loses in each step. Neither slows the
// cloth as a whole. Tuned so that ripples die within a second and a flag still flaps.
constexpr double edge_damping = 0.5;
constexpr double hinge_damping = 0.03;

/// Up to this `bend`, hinges are so soft that every other substep will do. Stiffer cloth would
/// tremble, and slide off what it lies on.
constexpr double limp_bend = 0.05;

/// The least share of its length that an edge can be pushed to.
constexpr double shortest_thread = 0.92;

void damp_edge(Point& a, Point& b) {
    const Vector apart = a.position - b.position;
    const double inertia = squared(apart) * (a.inverse_mass + b.inverse_mass);
    if (inertia == 0) return;
    const Vector impulse = apart * (edge_damping * dot(a.velocity - b.velocity, apart) / inertia);
    a.velocity -= impulse * a.inverse_mass;
    b.velocity += impulse * b.inverse_mass;
}

/// Neighbours in a list of constraints share points, so each would wait for the square root of the
/// one before. This puts unrelated ones side by side, for the processor to overlap. Those that
/// share a point keep their order, so the result is the same to the last bit.
template <class Constraint>
void interleave(std::vector<Constraint>& constraints, std::size_t point_count) {
    std::vector<Index> next_turn_of(point_count);
    std::vector<Index> turns;
    turns.reserve(constraints.size());
    for (const Constraint& constraint : constraints) {
        Index turn = 0;
        for (const Index point : constraint.points) turn = std::max(turn, next_turn_of[point]);
        for (const Index point : constraint.points) next_turn_of[point] = turn + 1;
        turns.push_back(turn);
    }
    std::vector<Index> order(constraints.size());
    std::iota(order.begin(), order.end(), Index{0});
    std::ranges::stable_sort(order, {}, [&](Index i) { return turns[i]; });
    constraints = gather(constraints, order);
}

}  // namespace

std::vector<Link> links_of(const Fabric& fabric, const Parameters& parameters) {
    const double compliance = parameters.stiffness ? 1 / *parameters.stiffness : 0;
    std::vector<Link> links;
    links.reserve(fabric.edges.size());
    for (const auto [a, b] : fabric.edges)
        links.push_back({a, b, distance(fabric.rest[a], fabric.rest[b]), compliance});
    return links;
}

Weave::Weave(const Subject& subject, const Parameters& parameters, double metre)
    : fabric_(subject.fabric),
      substeps_per_bend_(parameters.bend.value_or(0) <= limp_bend ? 2 : 1) {
    const Fabric& fabric = subject.fabric;
    const std::vector<double> areas = areas_of_points(fabric);
    const double area = std::accumulate(areas.begin(), areas.end(), 0.0);
    const double mass = std::accumulate(subject.masses.begin(), subject.masses.end(), 0.0);
    // Peirce's bending length: rigidity is weight per area times its cube.
    const double reach = parameters.bend.value_or(0) * fabric.size;
    const double rigidity = area > 0 ? mass / area * 9.8 * metre * reach * reach * reach : 0;
    if (rigidity > 0)
        for (const std::array<Index, 4>& points : fabric.hinges)
            add_hinge(subject, points, rigidity);
    interleave(hinges_, fabric.rest.size());

    if (parameters.stiffness) return;
    for (const Link& link : links_of(fabric, parameters)) {
        // Euler's load for a strip as wide as it is long.
        const double load = std::numbers::pi * std::numbers::pi * rigidity / link.length;
        if (subject.masses[link.a] + subject.masses[link.b] > 0)
            threads_.push_back(
                {{link.a, link.b}, link.length, load * substep_seconds * substep_seconds});
    }
    interleave(threads_, fabric.rest.size());
    const std::vector<Way> ways = ways_to(fabric, subject.pins);
    for (Index point = 0; point < count_of(ways); ++point)
        if (ways[point].length > 0)
            tethers_.push_back({point, ways[point].source, ways[point].length});
}

void Weave::add_hinge(const Subject& subject, const std::array<Index, 4>& points, double rigidity) {
    const Places& rest = subject.fabric.rest;
    const Vector edge = rest[points[1]] - rest[points[0]];
    std::array<double, 2> along{};
    std::array<double, 2> height{};
    for (std::size_t side = 0; side < 2; ++side) {
        const Vector corner = rest[points[2 + side]] - rest[points[0]];
        along[side] = dot(corner, edge) / squared(edge);
        height[side] = length(corner - edge * along[side]);
        if (height[side] < 1e-3 * length(edge)) return;  // A sliver has no direction to keep.
    }

    // The sum is the angle of the fold, if that is small.
    const double first = 1 / height[0];
    const double second = 1 / height[1];
    const double at_end = first * along[0] + second * along[1];
    Hinge hinge{points, {at_end - first - second, -at_end, first, second}};
    Vector fold(0);
    for (std::size_t i = 0; i < 4; ++i) {
        fold += rest[points[i]] * hinge.weights[i];
        const double mass = subject.masses[points[i]];
        if (mass > 0) hinge.inverse_mass += hinge.weights[i] * hinge.weights[i] / mass;
    }
    const double stiffness = rigidity * 2 * length(edge) / (height[0] + height[1]);
    hinge.rest_fold = length(fold) > 1e-3 ? length(fold) : 0;
    const double acts_for = substeps_per_bend_ * substep_seconds;
    hinge.response = 1 / (hinge.inverse_mass + 1 / (stiffness * acts_for * substep_seconds));
    if (hinge.inverse_mass > 0) hinges_.push_back(hinge);
}

void Weave::begin_step(Solver& solver, double /*end_time*/) {
    std::vector<Point>& points = solver.points;
    for (const auto [a, b] : fabric_.edges) damp_edge(points[a], points[b]);
    for (const Hinge& hinge : hinges_) {
        Vector fold(0);
        Vector rate(0);
        for (std::size_t i = 0; i < 4; ++i) {
            fold += points[hinge.points[i]].position * hinge.weights[i];
            rate += points[hinge.points[i]].velocity * hinge.weights[i];
        }
        // A fold that only turns with the cloth is left alone.
        const Vector way = direction_or(fold, Vector(0));
        const Vector impulse = way * (hinge_damping * dot(rate, way) / hinge.inverse_mass);
        for (std::size_t i = 0; i < 4; ++i) {
            Point& point = points[hinge.points[i]];
            point.velocity -= impulse * (hinge.weights[i] * point.inverse_mass);
        }
    }
}

void Weave::solve(const Thread& thread, std::vector<Point>& points) {
    Point& a = points[thread.points[0]];
    Point& b = points[thread.points[1]];
    const Vector apart = a.position - b.position;
    const double distance = length(apart);
    if (distance == 0) return;
    const double give = a.inverse_mass + b.inverse_mass;
    const double widening = std::max(std::min(thread.length - distance, thread.buckles_at * give),
                                     shortest_thread * thread.length - distance);
    const Vector push = apart * (widening / (distance * give));
    a.position += push * a.inverse_mass;
    b.position -= push * b.inverse_mass;
}

void Weave::bend(std::vector<Point>& points) const {
    for (const Hinge& hinge : hinges_) {
        Vector fold(0);
        for (std::size_t i = 0; i < 4; ++i)
            fold += points[hinge.points[i]].position * hinge.weights[i];
        if (hinge.rest_fold > 0) fold -= direction_or(fold, Vector(0)) * hinge.rest_fold;
        for (std::size_t i = 0; i < 4; ++i) {
            Point& point = points[hinge.points[i]];
            point.position -= fold * (hinge.response * hinge.weights[i] * point.inverse_mass);
        }
    }
}

[[gnu::flatten]] void Weave::constrain(Solver& solver) {
    std::vector<Point>& points = solver.points;
    for (const Thread& thread : threads_) solve(thread, points);
    if (substeps_done_++ % substeps_per_bend_ == 0) bend(points);
    for (const Tether& tether : tethers_) {
        Vector& position = points[tether.point].position;
        const Vector out = position - points[tether.pin].position;
        if (squared(out) > tether.length * tether.length)
            position -= out * (1 - tether.length / length(out));
    }
}

}  // namespace rigmill::physics::cloth
