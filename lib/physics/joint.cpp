#include "lib/physics/joint.h"

#include "lib/physics/solver.h"

namespace rigmill::physics {
namespace {

double give_about(const Body& a, const Body& b, const Vector& axis) {
    return dot(axis, a.turnability * axis + b.turnability * axis);
}

/// Turns `b` against `a` backwards about a unit vector.
void turn_back(Body& a, Body& b, const Vector& axis, double radians) {
    const double give = give_about(a, b, axis);
    if (give <= 0) return;
    a.wrench(axis * (radians / give));
    b.wrench(axis * (-radians / give));
}

}  // namespace

Joint::Joint(const JointPlan& plan, std::span<const Body> bodies)
    : parent(plan.parent),
      child(plan.child),
      parent_pivot_(bodies[parent].to_own(plan.pivot)),
      child_pivot_(bodies[child].to_own(plan.pivot)),
      parent_frame_(conjugate(bodies[parent].turn) * plan.parent_frame),
      child_frame_(conjugate(bodies[child].turn) * plan.child_frame) {
    const auto degrees = [](const HalfAngle& half) {
        return 2 * degrees_of(half.sine, half.cosine);
    };
    const auto half_of = [](double angle) {
        return HalfAngle{portable::sine(angle / 2), portable::cosine(angle / 2)};
    };
    const Bend now = bend_of(bodies[parent], bodies[child]);
    const double least = std::min(plan.least_twist, degrees(now.twist));
    const double most = std::max(plan.most_twist, degrees(now.twist));
    most_swing_ = half_of(std::max(plan.swing, degrees(now.swing)));
    most_twist_ = half_of(std::min((most - least) / 2, 180.0));
    parent_frame_ *= turn_by((least + most) / 2, {1, 0, 0});
}

Joint::Bend Joint::bend_of(const Body& a, const Body& b) const {
    const Turn frame = a.turn * parent_frame_;
    Turn own = conjugate(frame) * (b.turn * child_frame_);
    if (own.w < 0) own = -own;
    const HalfAngle swing{std::sqrt(own.y * own.y + own.z * own.z),
                          std::sqrt(own.w * own.w + own.x * own.x)};
    if (swing.cosine < 1e-9) return {swing, {}, frame * axis_part(own)};

    const HalfAngle twist{own.x / swing.cosine, own.w / swing.cosine};
    const double y = own.y * twist.cosine - own.z * twist.sine;
    const double z = own.z * twist.cosine + own.y * twist.sine;
    // Twist is undone about the line halfway between the x axes.
    return {swing, twist, frame * Vector(0, y, z), frame * Vector(swing.cosine, z, -y)};
}

void Joint::solve(std::span<Body> bodies) {
    Body& a = bodies[parent];
    Body& b = bodies[child];
    resist(a, b);
    limit(a, b);
    join(a, b);
}

void Joint::end_substep(std::span<const Body> bodies) {
    strain_ += bodies[child].turned - bodies[parent].turned;
}

// Friction remembers where it holds the joint. If it only undid each substep's own turn, what one
// pass leaves over would add up, and limbs would creep.
void Joint::resist(Body& a, Body& b) {
    const Vector error = strain_ + b.turned - a.turned;
    const double angle = length(error);
    if (angle == 0) return;
    const Vector axis = error * (1 / angle);
    const double torque = friction + damping * length(b.spin - a.spin);
    const double held =
        std::min(angle, torque * give_about(a, b, axis) * substep_seconds * substep_seconds);
    strain_ -= axis * (angle - held);
    turn_back(a, b, axis, held);
}

void Joint::limit(Body& a, Body& b) const {
    const Bend bend = bend_of(a, b);
    if (const double excess = bend.swing.beyond(most_swing_); excess > 0)
        turn_back(a, b, direction_or(bend.swing_axis, Vector(0)), excess);
    const HalfAngle twist{std::abs(bend.twist.sine), bend.twist.cosine};
    if (const double excess = twist.beyond(most_twist_) * bend.swing.cosine; excess > 0)
        turn_back(a, b, bend.twist_axis, bend.twist.sine < 0 ? -excess : excess);
}

// A long body gives more across its arm than along it, so the push that closes the gap does not
// point along the gap. Solving for all three directions at once closes it in one pass.
void Joint::join(Body& a, Body& b) const {
    const Vector arm_a = a.turn * parent_pivot_;
    const Vector arm_b = b.turn * child_pivot_;
    if (a.inverse_mass + b.inverse_mass == 0) return;
    Matrix give(a.inverse_mass + b.inverse_mass);
    for (int i = 0; i < 3; ++i) {
        Vector along(0);
        along[i] = 1;
        give[i] += cross(a.turnability * cross(arm_a, along), arm_a) +
                   cross(b.turnability * cross(arm_b, along), arm_b);
    }
    const Vector push = inverse(give) * (b.position + arm_b - a.position - arm_a);
    a.push(arm_a, push);
    b.push(arm_b, -push);
}

}  // namespace rigmill::physics
