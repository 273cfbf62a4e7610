#include "lib/physics/solver.h"

#include <algorithm>

#include "lib/core/portable_math.h"

namespace rigmill::physics {

World world_of(const Environment& environment) {
    World world;
    if (environment.gravity) world.gravity = *environment.gravity;
    world.wind = environment.wind;
    world.drag = environment.drag.value_or(world.drag);
    world.friction = environment.friction;
    world.bounce = environment.bounce.value_or(world.bounce);
    return world;
}

double Obstacle::top_speed() const {
    return std::sqrt(std::max(squared(velocity(0)), squared(velocity(1))));
}

Solver::Solver(const World& world, std::span<const Shape> shapes, double start_time)
    : world_(world),
      kept_by_drag_(portable::exponential(-world.drag * substep_seconds)),
      gained_(world.gravity * substep_seconds + world.wind * (1 - kept_by_drag_)),
      least_bounce_(2 * length(world.gravity) * step_seconds),
      first_substep_(std::llround(start_time * steps_per_second) * substeps_per_step),
      substep_(first_substep_) {
    obstacles_.reserve(shapes.size());
    for (const Shape& shape : shapes) obstacles_.push_back({shape, shape, shape});
}

void Solver::advance_to(double time) {
    if (substep_ == first_substep_) push_points_out();
    for (const std::int64_t end = std::llround(time / substep_seconds); substep_ < end;) {
        const std::int64_t done = (substep_ - first_substep_) % substeps_per_step;
        if (done == 0) begin_step();
        ++substep_;
        substep(static_cast<double>(done + 1) / substeps_per_step);
    }
}

void Solver::lead_pin(Index point, const Vector& to) {
    points[point].velocity = (to - points[point].position) / step_seconds;
}

void Solver::lead_obstacles(std::span<const Shape> to) {
    for (std::size_t i = 0; i < obstacles_.size(); ++i) obstacles_[i].to = to[i];
}

void Solver::push_points_out() {
    // The way out of one obstacle may lead into the next.
    constexpr int passes = 8;
    for (Point& point : points)
        for (int pass = 0; pass < passes && point.inverse_mass > 0; ++pass)
            for (const Obstacle& obstacle : obstacles_) {
                const Gap gap = gap_to(obstacle.now, point.position);
                point.position += gap.normal * std::max(0.0, point.radius - gap.distance);
            }
}

void Solver::begin_step() {
    for (Obstacle& obstacle : obstacles_) obstacle.from = obstacle.now = obstacle.to;
    for (Part* part : parts_) part->begin_step(*this, time() + step_seconds);
    list_contacts();
}

void Solver::list_contacts() {
    contacts_.clear();
    // Links can hand the speed of any point to any other.
    double fastest = 0;
    for (const Point& point : points) fastest = std::max(fastest, squared(point.velocity));
    const double speed = 2 * (std::sqrt(fastest) + length(gained_) * substeps_per_step);
    for (Index o = 0; o < count_of(obstacles_); ++o) {
        const Obstacle& obstacle = obstacles_[o];
        const double reach = (speed + obstacle.top_speed()) * step_seconds;
        const double sweep = obstacle.top_speed() * step_seconds +
                             std::abs(obstacle.to.radius - obstacle.from.radius);
        // A plane that turns sweeps far more than its own point does.
        const bool turns = obstacle.from.normal != obstacle.to.normal;
        for (Index p = 0; p < count_of(points); ++p) {
            const Point& point = points[p];
            if (point.inverse_mass == 0) continue;
            const double distance = turns ? 0 : gap_to(obstacle.to, point.position).distance;
            if (distance > point.radius + reach) continue;
            const double leeway = 0.99 * std::max(distance - point.radius - sweep, 0.0);
            contacts_.push_back({p, o, point.position, leeway});
        }
    }
}

[[gnu::flatten]] void Solver::substep(double fraction_of_step) {
    for (Obstacle& obstacle : obstacles_)
        obstacle.now = between(obstacle.from, obstacle.to, fraction_of_step);
    for (Part* part : parts_) part->accelerate(*this);
    for (Point& point : points) {
        if (point.inverse_mass > 0) point.velocity = accelerated(point.velocity);
        point.previous = point.position;
        point.position += point.velocity * substep_seconds;
    }

    for (const Link& link : links) solve(link);
    for (Part* part : parts_) part->constrain(*this);
    for (Contact& contact : contacts_) solve(contact);

    for (Point& point : points)
        if (point.inverse_mass > 0)
            point.velocity = (point.position - point.previous) * (1 / substep_seconds);
    for (const Contact& contact : contacts_) {
        if (!contact.touches) continue;
        Vector& velocity = points[contact.point].velocity;
        velocity += contact.normal * (contact.leaving_speed - dot(velocity, contact.normal));
    }
    for (Part* part : parts_) part->damp(*this);
}

void Solver::solve(const Link& link) {
    Point& a = points[link.a];
    Point& b = points[link.b];
    const Vector apart = a.position - b.position;
    const double distance = length(apart);
    const double give = a.inverse_mass + b.inverse_mass +
                        link.compliance * (1 / (substep_seconds * substep_seconds));
    if (distance * give == 0) return;
    const Vector push = apart * ((link.length - distance) / (distance * give));
    a.position += push * a.inverse_mass;
    b.position -= push * b.inverse_mass;
}

void Solver::solve(Contact& contact) {
    Point& point = points[contact.point];
    contact.touches = false;
    if (squared(point.position - contact.listed_at) < contact.leeway * contact.leeway) return;
    const Obstacle& obstacle = obstacles_[contact.obstacle];
    const Gap gap = gap_to(obstacle.now, point.position);
    const double depth = point.radius - gap.distance;
    contact.touches = depth > 0;
    if (!contact.touches) return;

    const Vector surface = obstacle.velocity(gap.along);
    const Vector slip =
        across(point.position - point.previous - surface * substep_seconds, gap.normal);
    const double slid = length(slip);
    const double grip = world_.friction * depth;
    point.position += gap.normal * depth - (slid <= grip ? slip : slip * (grip / slid));

    contact.normal = gap.normal;
    contact.leaving_speed =
        dot(surface, gap.normal) + rebound(dot(surface - point.velocity, gap.normal));
}

}  // namespace rigmill::physics
