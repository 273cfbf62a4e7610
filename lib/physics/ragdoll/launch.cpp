#include "lib/physics/ragdoll/launch.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/random.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::ragdoll {
namespace {

using physics::across;
using physics::Body;
using physics::direction_or;

/// As a share of the size: a doll whose centre is lower lies.
constexpr double lying_height = 0.135;

// In a person's metres, radians and seconds. Tuned by eye.
constexpr double toppling_speed = 1;
constexpr double running_speed = 1.5;
constexpr double knee_speed = 2.1;
constexpr double bowing_spin = 1.5;
constexpr double flinging_spin = 5;

Vector mean_by_mass(std::span<const Body> bodies, Vector Body::*value) {
    Vector sum(0);
    double mass = 0;
    for (const Body& body : bodies) {
        sum += body.*value / body.inverse_mass;
        mass += 1 / body.inverse_mass;
    }
    return sum / mass;
}

/// The level direction in which the doll is narrowest, as a cow is from side to side.
Vector narrowest_way(const Anatomy& anatomy, const Vector& up) {
    physics::Flesh all;
    for (const Segment& segment : anatomy.segments) all.add(segment.skin);
    const Turn axes = block_of(all, 0).turn;
    const Vector thinnest = axes * Vector(0, 0, 1);
    const bool is_flat = std::abs(dot(thinnest, up)) > 0.7;
    return normalize(across(is_flat ? axes * Vector(0, 1, 0) : thinnest, up));
}

/// Which way a person faces now, or else the way in which the doll falls most easily.
Vector forward_of(const Figure& figure, const Anatomy& anatomy, const Vector& up) {
    if (!anatomy.bearings) return narrowest_way(anatomy, up);
    const Vector facing =
        figure.turn_from_rest(anatomy.segments[0].node) * anatomy.bearings->forward;
    return direction_or(across(facing, up), physics::any_across(up));
}

/// How far the doll reaches from its centre of mass along a unit vector.
double reach_along(const Vector& way, std::span<const Body> bodies) {
    const Vector centre = mean_by_mass(bodies, &Body::position);
    double reach = 0;
    for (const Body& body : bodies)
        for (const Vector& point : body.points)
            reach = std::max(reach, dot(body.to_world(point) - centre, way));
    return reach;
}

/// The mean level speed of a person's feet, which a clip that walks or runs on the spot has too.
double stride_speed(const Anatomy& anatomy, const Vector& up, std::span<const Body> bodies) {
    double sum = 0;
    for (std::size_t s = 0; s < bodies.size(); ++s)
        if (anatomy.segments[s].role == Role::ankle) sum += length(across(bodies[s].velocity, up));
    return sum / 2;
}

/// A person's knees give way, but a runner that stayed on the spot would do the splits. Anything
/// else may have to rise over the edge that it tips on.
double speed_to_topple(const Anatomy& anatomy, const Unbalancing& how, const Vector& forward,
                       std::span<const Body> bodies) {
    const double striding = how.is_pushed ? 0 : stride_speed(anatomy, how.up, bodies);
    const double least = toppling_speed * how.pace.speed * (1 + 0.6 * how.attempt);
    if (anatomy.bearings) return least + std::min(striding / 2, running_speed * how.pace.speed);
    const double height = reach_along(-how.up, bodies);
    const double rise = length(glm::dvec2(height, reach_along(forward, bodies))) - height;
    return std::sqrt(least * least + 2 * how.pace.acceleration * rise);
}

/// Tips the doll about its feet, unless it is on its way already.
void topple(const Unbalancing& how, const Vector& forward, double wanted, Random& random,
            std::span<Body> bodies) {
    const double height = reach_along(-how.up, bodies);
    const Vector centre = mean_by_mass(bodies, &Body::position);
    const Vector drift = across(mean_by_mass(bodies, &Body::velocity), how.up);
    if (length(drift) >= wanted) return;

    // A little aside and with a twist, so that left and right do not land alike.
    const double side = random.chance(0.5f) ? 1 : -1;
    const double degrees = side * random.between(10, 35) + (how.seed % 2 == 0 ? 180 : 0);
    const bool has_a_way = length(drift) > wanted * (how.is_pushed ? 1e-6 : 1.0 / 3);
    const Vector way = has_a_way ? normalize(drift) : physics::turn_by(degrees, how.up) * forward;
    const Vector tilt = cross(how.up, way) * ((wanted - length(drift)) / height);
    const Vector twist = how.up * (side / how.pace.second);
    for (Body& body : bodies) {
        const Vector arm = body.position - centre;
        body.velocity += cross(tilt, how.up) * (dot(arm, how.up) + height) + cross(twist, arm);
        body.spin += tilt + twist;
    }
}

/// 1 for a straight leg, down to 0 for one that is bent enough to give way by itself.
double lockedness(const Figure& figure, const Anatomy& anatomy, const Segment& shin) {
    constexpr double sine_of_unlocked = 0.7;
    const Vector knee = figure.place(shin.node);
    const Vector upper =
        direction_or(knee - figure.place(anatomy.segments[shin.parent].node), Vector(0));
    const Vector lower = direction_or(figure.place(shin.tip) - knee, Vector(0));
    if (dot(upper, lower) <= 0) return 0;
    return std::max(0.0, 1 - length(cross(upper, lower)) / sine_of_unlocked);
}

/// Sets a segment and all that hangs on it turning about its joint.
void swing(const Figure& figure, const Anatomy& anatomy, Index top, const Vector& spin,
           std::span<Body> bodies) {
    const Vector pivot = figure.place(anatomy.segments[top].node);
    for (Index s = 0; s < count_of(bodies); ++s) {
        if (!anatomy.hangs_on(s, top)) continue;
        bodies[s].velocity += cross(spin, bodies[s].position - pivot);
        bodies[s].spin += spin;
    }
}

/// The axis about which an arm swings towards a direction: shorter, the less the arm hangs.
Vector flinging_axis(const Figure& figure, const Segment& arm, const Vector& up,
                     const Vector& towards) {
    const Vector along = direction_or(figure.place(arm.tip) - figure.place(arm.node), Vector(0));
    return cross(along, towards) * std::max(0.0, -dot(along, up));
}

/// Unlocks a person's knees, bows the back and flings the arms. It would otherwise go over like a
/// plank, and lie to attention.
void crumple(const Figure& figure, const Anatomy& anatomy, const Unbalancing& how,
             const Vector& forward, Random& random, std::span<Body> bodies) {
    const Vector left = cross(how.up, forward);
    const bool leads_with_left = random.chance(0.5f);
    const Vector bow = left * (bowing_spin / how.pace.second);
    const Vector centre = mean_by_mass(bodies, &Body::position);
    const Vector before = mean_by_mass(bodies, &Body::velocity);
    // Going backwards, knees that give way as fast would fold the legs under the body.
    const double onward = dot(direction_or(across(before, how.up), forward), forward);
    const double buckling = knee_speed * how.pace.speed * (0.85 + 0.15 * onward);
    for (Index s = 0; s < count_of(bodies); ++s) {
        const Segment& segment = anatomy.segments[s];
        if (segment.parent == no_index) continue;
        const bool is_left = dot(figure.place(segment.node) - centre, left) > 0;
        const Vector outward = is_left ? left : -left;
        const double vigour = (is_left == leads_with_left ? 1.3 : 0.7) * random.between(0.8f, 1.2f);
        if (segment.role == Role::knee) {
            const Vector velocity = (forward + outward * 0.25) *
                                    (buckling * vigour * lockedness(figure, anatomy, segment));
            bodies[s].velocity += velocity;
            bodies[segment.parent].velocity += velocity;
        }
        if (segment.role == Role::shoulder || segment.role == Role::elbow) {
            const Vector towards = segment.role == Role::elbow ? forward : outward + forward * 0.4;
            swing(figure, anatomy, s,
                  flinging_axis(figure, segment, how.up, towards) *
                      (flinging_spin * vigour / how.pace.second),
                  bodies);
        }
        if (segment.role == Role::spine && anatomy.segments[segment.parent].role != Role::spine)
            swing(figure, anatomy, s, bow, bodies);
    }
    if (!how.is_pushed) return;
    // The push alone says where the centre of mass goes.
    const Vector gained = mean_by_mass(bodies, &Body::velocity) - before;
    for (Body& body : bodies) body.velocity -= gained;
}

}  // namespace

void carry_on(const Figure& figure, const Anatomy& anatomy, std::span<Body> bodies,
              Diagnostics& diagnostics) {
    if (!figure.clip) return;
    // Look back, so that the fall goes on from what was just seen; but a clip's start has no past.
    constexpr double glance = 1.0 / 120;
    const double then = figure.tick >= glance * figure.clip->ticks_per_second ? -glance : glance;
    const Pose other = figure.pose_after(then);
    double fastest = 0;
    for (std::size_t s = 0; s < bodies.size(); ++s) {
        const Index node = anatomy.segments[s].node;
        const Turn turn = turn_of_change(figure.pose.world[node], other.world[node]);
        const Vector pivot_moved = Vector(other.world[node][3]) - figure.place(node);
        Body& body = bodies[s];
        body.spin = physics::axis_part(turn) * ((turn.w < 0 ? -2 : 2) / then);
        body.velocity = pivot_moved / then + cross(body.spin, body.position - figure.place(node));
        fastest = std::max(fastest, length(body.velocity));
    }

    constexpr double most_sizes_a_second = 12;  // For a person, the hand of a good thrower.
    if (fastest <= most_sizes_a_second * figure.size) return;
    for (Body& body : bodies) body.velocity = body.spin = Vector(0);
    diagnostics.warn("sudden-start", {},
                     "the clip jumps at that moment, so the fall starts from a standstill",
                     "choose another --time, or give --source-tps if the clip plays too fast");
}

void apply_push(const Figure& figure, const Anatomy& anatomy, const RagdollPush& push,
                std::span<Body> bodies) {
    const Index node = find_node(figure.scene, push.node);
    const Index struck = anatomy.segment_of[node];
    // A node above the skeleton stands for all of it.
    const bool moves_all =
        struck == no_index && std::ranges::any_of(anatomy.segments, [&](const Segment& segment) {
            Index above = segment.node;
            while (above != no_index && above != node) above = figure.parent(above);
            return above == node;
        });
    if (struck == no_index && !moves_all)
        throw Error("not-in-doll", {},
                    fmt::format("'{}' cannot be pushed: it is no part of the skeleton",
                                printable(push.node)),
                    "'rigmill info --nodes' lists the bones");
    // A hand alone is too light to move the rest, so a blow fades over most of the figure.
    const double reach = 0.7 * figure.size;
    for (Body& body : bodies) {
        const double away = moves_all ? 0 : distance(body.position, bodies[struck].position);
        body.velocity += Vector(push.velocity) * std::max(0.0, 1 - away / reach);
    }
}

bool is_lying(const Figure& figure, const Anatomy& anatomy, const Vector& up,
              std::span<const Body> bodies) {
    double highest = lying_height * figure.size;
    // A stout person lies higher.
    if (anatomy.bearings)
        for (const Segment& segment : anatomy.segments)
            highest = std::max(highest, 1.2 * segment.block.half.y);
    return reach_along(-up, bodies) < highest;
}

void unbalance(const Figure& figure, const Anatomy& anatomy, const Unbalancing& how,
               std::span<Body> bodies) {
    if (is_lying(figure, anatomy, how.up, bodies)) return;
    Random random(how.seed + 1000 * how.attempt);
    const Vector forward = forward_of(figure, anatomy, how.up);
    topple(how, forward, speed_to_topple(anatomy, how, forward, bodies), random, bodies);
    crumple(figure, anatomy, how, forward, random, bodies);
}

double lift_out_of_planes(std::span<const physics::Shape> shapes, std::span<Body> bodies) {
    Vector lifted(0);
    for (const physics::Shape& shape : shapes) {
        if (!shape.is_plane) continue;
        double depth = 0;
        for (const Body& body : bodies)
            for (const Vector& point : body.points)
                depth = std::max(depth, -gap_to(shape, body.to_world(point)).distance);
        for (Body& body : bodies) body.position += shape.normal * depth;
        lifted += shape.normal * depth;
    }
    return length(lifted);
}

}  // namespace rigmill::ragdoll
