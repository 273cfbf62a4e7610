#include "lib/physics/cloth/softness.h"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <set>

namespace rigmill::physics::cloth {
namespace {

constexpr double radians_per_cycle = 2 * std::numbers::pi;

/// For each point, how far it is from what holds the body: its pins, or else its joints.
std::vector<double> distances_from_hold(const Scene& scene, const Subject& subject) {
    const Places& rest = subject.fabric.rest;
    std::vector<double> distances;
    distances.reserve(rest.size());
    if (!subject.pins.empty()) {
        for (const Way& way : ways_to(subject.fabric, subject.pins))
            distances.push_back(way.length);
        return distances;
    }
    distances.assign(rest.size(), HUGE_VAL);
    const Pose pose = rest_pose(scene);
    for (const Index node : subject.carriers(scene))
        for (std::size_t i = 0; i < rest.size() && node != no_index; ++i)
            distances[i] = std::min(distances[i], distance(rest[i], Vector(pose.world[node][3])));
    return distances;
}

/// A body that was equally soft all over would swing as one lump. This one is firm where it is
/// held, and wobbles at its far ends.
std::vector<double> rates_of_points(const Scene& scene, const Subject& subject, double pull) {
    constexpr double firmest = 4;
    std::vector<double> rates = distances_from_hold(scene, subject);
    // The few nearest points, such as the middle of a base, should not set the scale.
    std::vector<double> sorted = rates;
    std::ranges::sort(sorted);
    const double span =
        std::max(sorted.back() - sorted[sorted.size() / 10], 0.1 * subject.fabric.size);
    for (double& rate : rates) {
        const double nearness = std::min(1.0, (sorted.back() - rate) / span);
        rate = radians_per_cycle * pull * (1 + (firmest - 1) * nearness * nearness * nearness);
    }
    return rates;
}

/// Six times the volume that they enclose.
double volume_within(const std::vector<Triangle>& triangles, const Places& places) {
    const Vector& origin = places[triangles[0][0]];
    double volume = 0;
    for (const Triangle& triangle : triangles)
        volume += dot(places[triangle[0]] - origin, area_vector(triangle, places));
    return volume;
}

}  // namespace

Softness::Softness(const Scene& scene, const Subject& subject, const Parameters& parameters,
                   const Lead& lead)
    : fabric_(subject.fabric),
      lead_(lead),
      rates_(rates_of_points(scene, subject, parameters.pull)),
      damping_(parameters.damping),
      hardening_(1 / (parameters.stray * fabric_.size * parameters.stray * fabric_.size)),
      gradients_(fabric_.rest.size()) {
    // A sheet of springs is as stiff as one of them, however fine it is. So that goes by the mass
    // of the whole.
    const double mass = std::accumulate(subject.masses.begin(), subject.masses.end(), 0.0);
    const double rate = radians_per_cycle * std::max(parameters.pull, 2.5) * substep_seconds;
    constexpr double cohesion = 0.015;  // Tuned so that a jelly sways, and does not ripple.
    edge_compliance_ = 1 / (cohesion * mass * rate * rate);

    if (!parameters.keeps_volume) return;
    for (std::vector<Triangle>& triangles : closed_shells(fabric_)) {
        std::set<Index> points;
        for (const Triangle& triangle : triangles) points.insert(triangle.begin(), triangle.end());
        const double volume = volume_within(triangles, lead.to());
        shells_.push_back({std::move(triangles), {points.begin(), points.end()}, volume, volume});
    }
}

Vector Softness::goal_of(Index point, double fraction) const {
    return mix(lead_.from()[point], lead_.to()[point], fraction);
}

void Softness::begin_step(Solver& solver, double /*end_time*/) {
    substeps_done_ = 0;
    // A hard pull to a place inside an obstacle would squeeze the volume out.
    dents_.assign(rates_.size(), Vector(0));
    for (const Obstacle& obstacle : solver.obstacles()) {
        for (std::size_t i = 0; i < dents_.size(); ++i) {
            const Gap gap = gap_to(obstacle.to, lead_.to()[i] + dents_[i]);
            dents_[i] += gap.normal * std::max(0.0, solver.points[i].radius - gap.distance);
        }
    }
    for (Shell& shell : shells_) {
        shell.from_volume = shell.to_volume;
        shell.to_volume = volume_within(shell.triangles, lead_.to());
    }
}

void Softness::accelerate(Solver& solver) {
    const double fraction = static_cast<double>(substeps_done_) / substeps_per_step;
    for (Index i = 0; i < count_of(rates_); ++i) {
        Point& point = solver.points[i];
        if (point.inverse_mass == 0) continue;
        // Flesh hardens as it stretches, or a quick clip would leave it behind and tear it apart.
        const Vector to_goal = goal_of(i, fraction) + dents_[i] - point.position;
        const double rate = rates_[i] * (1 + hardening_ * squared(to_goal));
        // A damped spring, taken implicitly so that it cannot overshoot however stiff it is.
        const double turn = rate * substep_seconds;
        const Vector carried = (lead_.to()[i] - lead_.from()[i]) / step_seconds;
        const Vector pulled = point.velocity - carried + to_goal * (rate * turn);
        point.velocity = carried + pulled / (1 + 2 * damping_ * turn + turn * turn);
    }
}

void Softness::constrain(Solver& solver) {
    const double fraction = static_cast<double>(++substeps_done_) / substeps_per_step;
    hold_together(solver.points, fraction);
    for (const Shell& shell : shells_) keep_volume(shell, solver.points, fraction);
}

void Softness::hold_together(std::vector<Point>& points, double fraction) const {
    for (const auto [first, second] : fabric_.edges) {
        Point& a = points[first];
        Point& b = points[second];
        const Vector strain =
            a.position - b.position - (goal_of(first, fraction) - goal_of(second, fraction));
        const Vector push = strain * (1 / (a.inverse_mass + b.inverse_mass + edge_compliance_));
        a.position -= push * a.inverse_mass;
        b.position += push * b.inverse_mass;
    }
}

void Softness::keep_volume(const Shell& shell, std::vector<Point>& points, double fraction) {
    for (const Index point : shell.points) gradients_[point] = Vector(0);
    const Vector origin = points[shell.points[0]].position;
    double volume = 0;
    for (const Triangle& triangle : shell.triangles) {
        const Vector& corner = points[triangle[0]].position;
        const Vector area =
            cross(points[triangle[1]].position - corner, points[triangle[2]].position - corner);
        volume += dot(corner - origin, area);
        for (const Index point : triangle) gradients_[point] += area / 3.0;
    }
    double give = 0;
    for (const Index point : shell.points)
        give += points[point].inverse_mass * squared(gradients_[point]);
    if (give == 0) return;
    // The gradients are those of twice the volume.
    const double push =
        (glm::mix(shell.from_volume, shell.to_volume, fraction) - volume) / (3 * give);
    for (const Index point : shell.points)
        points[point].position += gradients_[point] * (push * points[point].inverse_mass);
}

}  // namespace rigmill::physics::cloth
