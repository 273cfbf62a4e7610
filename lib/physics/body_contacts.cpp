#include "lib/physics/body_contacts.h"

namespace rigmill::physics {
namespace {

/// The place of a capsule's surface that is deepest in a shape, and how it lies to the shape.
struct Approach {
    Vector place;
    Gap gap;
};

Approach approach_of(const Body& body, const Shape& own, const Shape& other) {
    Vector centre = body.to_world(own.a);
    if (own.a != own.b) centre = nearest_on_line(centre, body.to_world(own.b), other);
    Gap gap = gap_to(other, centre);
    gap.distance -= own.radius;
    return {centre - gap.normal * own.radius, gap};
}

Approach approach_of(const CapsulePair& pair, std::span<const Body> bodies) {
    return approach_of(bodies[pair.a], pair.of_a, bodies[pair.b].to_world(pair.of_b));
}

}  // namespace

double depth_of(const CapsulePair& pair, std::span<const Body> bodies) {
    return -approach_of(pair, bodies).gap.distance;
}

double radius_of(const Body& body) {
    double radius = 0;
    for (const Vector& point : body.points)
        radius = std::max(radius, length(point) + body.point_radius);
    for (const Shape& capsule : body.capsules)
        radius = std::max(radius, std::max(length(capsule.a), length(capsule.b)) + capsule.radius);
    return radius;
}

void BodyContacts::list(const Solver& solver, std::span<const Body> bodies,
                        std::span<const double> radii, double reach) {
    candidates_.clear();
    for (Index o = 0; o < count_of(solver.obstacles()); ++o) {
        const Obstacle& obstacle = solver.obstacles()[o];
        const double margin = reach + obstacle.top_speed() * step_seconds;
        for (Index b = 0; b < count_of(bodies); ++b)
            if (gap_to(obstacle.to, bodies[b].position).distance < radii[b] + margin)
                list_near(bodies[b], b, obstacle.to, o, margin);
    }

    near_pairs_.clear();
    for (Index p = 0; p < count_of(pairs); ++p) {
        CapsulePair& pair = pairs[p];
        const double clearance = distance(bodies[pair.a].position, bodies[pair.b].position) -
                                 radii[pair.a] - radii[pair.b];
        const double depth = clearance > 2 * reach ? -clearance : depth_of(pair, bodies);
        if (pair.tightens) pair.overlap = std::clamp(depth, 0.0, pair.overlap);
        if (depth + 2 * reach > pair.overlap) near_pairs_.push_back(p);
    }
}

void BodyContacts::list_near(const Body& body, Index index, const Shape& shape, Index obstacle,
                             double reach) {
    const Shape seen{body.to_own(shape.a), body.to_own(shape.b), shape.radius, shape.is_plane,
                     conjugate(body.turn) * shape.normal};
    for (const Vector& point : body.points)
        if (gap_to(seen, point).distance < body.point_radius + reach)
            candidates_.push_back({index, obstacle, {point, point, body.point_radius}});
    if (shape.is_plane) return;
    // Something round can come between the points.
    for (const Shape& capsule : body.capsules)
        if (approach_of(body, capsule, shape).gap.distance < reach)
            candidates_.push_back({index, obstacle, capsule});
}

bool BodyContacts::near_moving_obstacle(const Solver& solver) const {
    return std::ranges::any_of(candidates_, [&](const Candidate& candidate) {
        const Obstacle& obstacle = solver.obstacles()[candidate.obstacle];
        return obstacle.from != obstacle.to;
    });
}

void BodyContacts::solve(const Solver& solver, std::span<Body> bodies) {
    bounces_.clear();
    for (const Index p : near_pairs_) {
        const CapsulePair& pair = pairs[p];
        const auto [place, gap] = approach_of(pair, bodies);
        if (const double depth = -gap.distance - pair.overlap; depth > 0)
            resolve(solver, bodies, {pair.a, pair.b, place, gap.normal, depth});
    }
    for (const Candidate& candidate : candidates_) {
        const Obstacle& obstacle = solver.obstacles()[candidate.obstacle];
        const auto [place, gap] = approach_of(bodies[candidate.body], candidate.own, obstacle.now);
        if (gap.distance < 0)
            resolve(solver, bodies,
                    {candidate.body, no_index, place, gap.normal, -gap.distance,
                     obstacle.velocity(gap.along)});
    }
}

void BodyContacts::resolve(const Solver& solver, std::span<Body> bodies, Touch touch) {
    Body& a = bodies[touch.a];
    Body& b = other_of(touch, bodies);
    const Vector arm_a = touch.place - a.position;
    const Vector arm_b = touch.place - b.position;
    const auto moved = [&] {
        return a.moved_at(arm_a) - b.moved_at(arm_b) - touch.surface_velocity * substep_seconds;
    };
    const auto give = [&](const Vector& direction) {
        return a.give_at(arm_a, direction) + b.give_at(arm_b, direction);
    };
    const auto push_apart = [&](const Vector& amount) {
        a.push(arm_a, amount);
        if (touch.b != no_index) b.push(arm_b, -amount);
    };

    const double most = escape_speed * substep_seconds - dot(moved(), touch.normal);
    if (most <= 0 || a.inverse_mass + b.inverse_mass == 0) return;
    const double pressure = std::min(touch.depth, most) / give(touch.normal);
    push_apart(touch.normal * pressure);

    const Vector slip = across(moved(), touch.normal);
    if (const double slid = length(slip); slid > 0) {
        const Vector direction = slip * (1 / slid);
        push_apart(direction *
                   -std::min(slid / give(direction), solver.world().friction * pressure));
    }

    const Vector velocity = a.velocity_at(arm_a) - b.velocity_at(arm_b) - touch.surface_velocity;
    touch.leaving_speed = solver.rebound(-dot(velocity, touch.normal));
    if (touch.leaving_speed > 0 || touch.depth > most) bounces_.push_back(touch);
}

void BodyContacts::bounce(std::span<Body> bodies) {
    for (const Touch& touch : bounces_) {
        Body& a = bodies[touch.a];
        Body& b = other_of(touch, bodies);
        const Vector arm_a = touch.place - a.position;
        const Vector arm_b = touch.place - b.position;
        const Vector velocity =
            a.velocity_at(arm_a) - b.velocity_at(arm_b) - touch.surface_velocity;
        const double impulse = (touch.leaving_speed - dot(velocity, touch.normal)) /
                               (a.give_at(arm_a, touch.normal) + b.give_at(arm_b, touch.normal));
        a.kick(arm_a, touch.normal * impulse);
        b.kick(arm_b, touch.normal * -impulse);
    }
}

}  // namespace rigmill::physics
