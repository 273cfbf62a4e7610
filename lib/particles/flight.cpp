#include "lib/particles/flight.h"

#include <algorithm>

#include "lib/core/portable_math.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::particles {
namespace {

using physics::direction_or;

double pick(const Spread& spread, Random& random) {
    return spread.least + (spread.most - spread.least) * random.unit();
}

Vector point_within(Emitter::Shape shape, Random& random) {
    for (;;) {
        Vector point(0);
        for (int i = 0; i < 3; ++i) point[i] = random.between(-1, 1);
        if (shape == Emitter::Shape::box || dot(point, point) <= 1) return point;
    }
}

/// Every direction within so many degrees of the unit vector `axis` is as likely.
Vector direction_within(const Vector& axis, double degrees, Random& random) {
    const double along = pick({std::clamp(portable::cosine(degrees), -1.0, 1.0), 1}, random);
    const double roll = random.between(0, 360);
    const Vector side = physics::any_across(axis);
    const Vector out = side * portable::cosine(roll) + cross(axis, side) * portable::sine(roll);
    return degrees > 0 ? axis * along + out * std::sqrt(1 - along * along) : axis;
}

}  // namespace

Flights::Flights(const Scene& scene, const Emitter& emitter, const Environment& environment,
                 const Backdrop& backdrop)
    : emitter_(emitter),
      backdrop_(backdrop),
      colliders_(scene, environment),
      has_colliders_(!colliders_.shapes_in(rest_pose(scene)).empty()),
      colliders_move_(!environment.colliders.empty() && !backdrop.clip().tracks.empty()),
      drag_(environment.drag.value_or(0)),
      bounce_(environment.bounce.value_or(0)),
      friction_(environment.friction),
      acceleration_(Vector(environment.gravity.value_or(Vec3(0))) +
                    Vector(environment.wind) * drag_),
      node_(emitter.node.empty() ? no_index : find_node(scene, emitter.node)) {
    Mat3 axes(static_cast<float>(emitter.metre.value_or(1)));
    if (node_ != no_index) axes = Mat3(inverse_or_identity(rest_pose(scene).world[node_])) * axes;
    into_node_ = Mat4(axes);
}

Pose Flights::pose_at(double time) const {
    const double period = backdrop_.seconds();
    return backdrop_.pose_at(emitter_.loops ? time - std::floor(time / period) * period : time);
}

Mat4 Flights::emitter_at(double time) const {
    return node_ == no_index ? into_node_ : pose_at(time).world[node_] * into_node_;
}

State Flights::first_state(double birth, Random& random) const {
    const Vec3 place =
        emitter_.centre + emitter_.reach * Vec3(point_within(emitter_.shape, random));
    const Vec3 heading =
        direction_within(direction_or(emitter_.direction, {0, 1, 0}), emitter_.cone, random);
    const Mat4 now = emitter_at(birth);
    State state{transform_point(now, place),
                Vector(Mat3(now) * heading) * pick(emitter_.speed, random)};
    if (emitter_.inherit > 0 && node_ != no_index) {
        constexpr double moment = 1.0 / 60;
        const Vector later = transform_point(emitter_at(birth + moment), place);
        state.velocity += (later - state.position) * (emitter_.inherit / moment);
    }
    return state;
}

Particle Flights::launch(double birth, Random& random) {
    const double metre = emitter_.metre.value_or(1);
    Particle particle{.birth = birth,
                      .life = pick(emitter_.life, random),
                      .size = pick(emitter_.size, random) * metre,
                      .axis = direction_within({0, 1, 0}, 180, random),
                      .angle = random.between(0, 360),
                      .spin = pick({-emitter_.spin, emitter_.spin}, random),
                      .path = {first_state(birth, random)}};
    particle.sway = Vector(particle.axis.x, 0, particle.axis.z) * (emitter_.flutter * metre);

    for (double step = 1; has_colliders_ && step <= particle.life * steps_per_second; ++step) {
        State next = coast(particle.path.back(), 1 / steps_per_second);
        if (collide(next, birth + step / steps_per_second) && emitter_.dies_on_contact)
            particle.life = step / steps_per_second;
        particle.path.push_back(next);
    }
    return particle;
}

State Flights::state_at(const Particle& particle, double age) {
    const auto last = static_cast<double>(particle.path.size() - 1);
    const double step = std::clamp(std::floor(age * steps_per_second), 0.0, last);
    State state =
        coast(particle.path[static_cast<std::size_t>(step)], age - step / steps_per_second);
    // It sways by the height that it has lost, so one that has landed lies still.
    const double fallen =
        (particle.path[0].position.y - state.position.y) / emitter_.metre.value_or(1);
    constexpr double degrees_per_metre = 300;
    if (emitter_.flutter > 0)
        state.position +=
            particle.sway * portable::sine(particle.angle + fallen * degrees_per_metre);
    if (has_colliders_) collide(state, particle.birth + age);
    return state;
}

/// Solves dv/dt = a - kv.
State Flights::coast(const State& from, double seconds) const {
    const double kt = drag_ * seconds;
    // With little drag the exact formula would divide one rounding error by another.
    const bool is_slight = kt < 1e-3;
    const double first =
        is_slight ? seconds * (1 - kt / 2 + kt * kt / 6) : (1 - portable::exponential(-kt)) / drag_;
    const double second =
        is_slight ? seconds * seconds * (0.5 - kt / 6 + kt * kt / 24) : (seconds - first) / drag_;
    return {from.position + from.velocity * first + acceleration_ * second,
            from.velocity * (1 - drag_ * first) + acceleration_ * first};
}

bool Flights::collide(State& state, double time) {
    const double steps = time * steps_per_second;
    const auto step = static_cast<std::int64_t>(std::floor(steps));
    const std::vector<physics::Shape>& from = shapes_at(step);
    const std::vector<physics::Shape>& to = shapes_at(step + 1);
    bool touches = false;
    for (std::size_t i = 0; i < from.size(); ++i) {
        const physics::Gap gap =
            gap_to(between(from[i], to[i], steps - std::floor(steps)), state.position);
        if (gap.distance >= 0) continue;
        touches = true;
        state.position -= gap.normal * gap.distance;

        const Vector surface =
            mix(to[i].a - from[i].a, to[i].b - from[i].b, gap.along) * steps_per_second;
        const double impact = dot(surface - state.velocity, gap.normal);
        if (impact <= 0) continue;
        const Vector slide = physics::across(state.velocity - surface, gap.normal);
        const double braking = std::min(length(slide), friction_ * impact);
        state.velocity +=
            gap.normal * (impact * (1 + bounce_)) - direction_or(slide, Vector(0)) * braking;
    }
    return touches;
}

const std::vector<physics::Shape>& Flights::shapes_at(std::int64_t step) {
    const auto [known, is_new] = shapes_by_step_.try_emplace(colliders_move_ ? step : 0);
    if (is_new)
        known->second = colliders_.shapes_in(pose_at(static_cast<double>(step) / steps_per_second));
    return known->second;
}

}  // namespace rigmill::particles
