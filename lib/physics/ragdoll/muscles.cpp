#include "lib/physics/ragdoll/muscles.h"

#include <algorithm>

namespace rigmill::ragdoll {
namespace {

// Tuned by eye on people, so that they sag to their knees and then lie flat. The torques are shares
// of what it takes to hold a limb out level.
constexpr double limp_share = 0.07;
constexpr double tense_share = 0.2;
constexpr double tense_share_of_standing = 0.06;
constexpr double viscous_seconds = 0.018;

// In a person's metres and seconds.
constexpr double calm_speed = 0.15;
constexpr double calm_before_setting = 0.35;
constexpr double setting_drag = 20;
constexpr double still_distance = 0.004;
constexpr double still_seconds = 0.25;

/// The torque with which all that hangs on a joint would pull if it were held out level.
double load_on(const Anatomy& anatomy, const physics::RigidBodies& doll,
               const physics::Joint& joint, double gravity) {
    const Vector pivot = joint.pivot(doll.bodies);
    double load = 0;
    for (Index s = 0; s < count_of(doll.bodies); ++s)
        if (anatomy.hangs_on(s, joint.child))
            load +=
                gravity * distance(doll.bodies[s].position, pivot) / doll.bodies[s].inverse_mass;
    return load;
}

/// Light parts at the end of a limb would otherwise whip about when it lands.
double viscosity_of(Role role) {
    if (role == Role::wrist || role == Role::ankle) return 10;
    return role == Role::elbow || role == Role::head || role == Role::neck ? 2.5 : 1;
}

}  // namespace

Muscles::Muscles(physics::RigidBodies& doll, const Anatomy& anatomy,
                 const RagdollParameters& parameters, const Pace& pace)
    : doll_(doll), pace_(pace), tone_(parameters.tone) {
    doll.still_seconds = still_seconds * pace.second;
    torques_.reserve(doll.joints.size());
    for (const physics::Joint& joint : doll.joints) {
        const double load = load_on(anatomy, doll, joint, pace.acceleration);
        const Role role = anatomy.segments[joint.child].role;
        // A leg also bears the whole body, whose mass is 1.
        const double lever = distance(joint.pivot(doll.bodies), doll.bodies[joint.child].position);
        const double standing =
            role == Role::hip || role == Role::knee ? pace.acceleration * lever : 0;
        torques_.push_back(
            {parameters.stiffness * limp_share * load,
             tense_share * load + tense_share_of_standing * standing,
             parameters.stiffness * viscous_seconds * viscosity_of(role) * pace.second * load});
    }
}

bool Muscles::is_calm(const physics::Solver& solver) const {
    const double speed = calm_speed * pace_.speed;
    return doll_.contacts.near_obstacle() && !doll_.contacts.near_moving_obstacle(solver) &&
           doll_.energy(Vector(0)) < speed * speed / 2;
}

void Muscles::begin_step(physics::Solver& solver, double /*end_time*/) {
    const double step = physics::step_seconds / pace_.second;
    age_ += step;
    calm_for_ = is_calm(solver) ? calm_for_ + step : std::max(0.0, calm_for_ - 4 * step);
    const double tension = age_ < tone_ ? 1 - age_ / tone_ : 0;

    // One pass of the solver leaves a creep of millimetres a second. So a doll that has been calm
    // for a while sets, as if in syrup, and ever more counts as lying still.
    const double setting = std::clamp(calm_for_ - calm_before_setting, 0.0, 2.0);
    doll_.drag = setting_drag * setting / pace_.second;
    doll_.still_distance = still_distance * pace_.speed * pace_.second * (1 + 4 * setting);
    for (std::size_t i = 0; i < torques_.size(); ++i) {
        const Torques& torques = torques_[i];
        doll_.joints[i].friction = torques.limp * (1 + 4 * setting) + torques.tense * tension;
        doll_.joints[i].damping = torques.viscous;
    }
}

}  // namespace rigmill::ragdoll
