#include "lib/physics/ragdoll/doll.h"

#include <algorithm>

#include "lib/physics/ragdoll/joint_limits.h"

namespace rigmill::ragdoll {
namespace {

using physics::Body;
using physics::Shape;

/// One pass of the solver cannot hold a body that is much heavier than its neighbour.
constexpr double most_mass_ratio = 6;

/// The volumes, with light bodies made heavier. They sum to about 1, whatever the model's units.
std::vector<double> masses_of(const Anatomy& anatomy) {
    std::vector<double> masses;
    masses.reserve(anatomy.segments.size());
    double total = 0;
    for (const Segment& segment : anatomy.segments) {
        masses.push_back(segment.block.half.x * segment.block.half.y * segment.block.half.z);
        total += masses.back();
    }
    for (double& mass : masses) mass = std::max(mass / total, 0.01);
    for (std::size_t pass = 0; pass < masses.size(); ++pass)
        for (std::size_t i = 0; i < masses.size(); ++i) {
            const Index parent = anatomy.segments[i].parent;
            if (parent == no_index) continue;
            masses[i] = std::max(masses[i], masses[parent] / most_mass_ratio);
            masses[parent] = std::max(masses[parent], masses[i] / most_mass_ratio);
        }
    return masses;
}

Body body_of(const Segment& segment, double mass, double size, bool meets_round_things) {
    Body body{segment.block.centre, segment.block.turn};
    physics::Flesh all = segment.skin;
    all.add(segment.held);
    body.points = outermost(all.vertices, segment.block);
    if (meets_round_things)
        for (const Vector& point : physics::thinned(all.vertices, size / 80))
            body.points.push_back(point);
    for (Vector& point : body.points) point = body.to_own(point);

    body.capsules = capsules_in(segment.block);
    if (segment.held.area > 0)
        for (const Shape& capsule : capsules_in(block_of(segment.held, segment.block.half.z / 2)))
            body.capsules.push_back(capsule);
    for (Shape& capsule : body.capsules)
        capsule = {body.to_own(capsule.a), body.to_own(capsule.b), capsule.radius};

    // A thin body spins about its length too easily for the joints to hold it.
    body.weigh_as_box(mass, max(segment.block.half, std::max(radius_of(body) / 2, size / 25)));
    return body;
}

/// Bodies that a joint holds are kept apart by its limits. Others that start in each other may
/// stay that deep, and near a joint they may also come back.
void pair_capsules(const Anatomy& anatomy, Index a, Index b, physics::RigidBodies& doll) {
    const auto parent = [&](Index s) { return s == no_index ? s : anatomy.segments[s].parent; };
    if (parent(a) == b || parent(b) == a) return;
    const bool are_in_line = parent(parent(a)) == b || parent(parent(b)) == a;
    for (const Shape& of_a : doll.bodies[a].capsules)
        for (const Shape& of_b : doll.bodies[b].capsules) {
            physics::CapsulePair pair{a, b, of_a, of_b};
            pair.overlap = std::max(0.0, depth_of(pair, doll.bodies));
            pair.tightens = parent(a) != parent(b);
            if (pair.overlap == 0 || !are_in_line) doll.contacts.pairs.push_back(pair);
        }
}

}  // namespace

Pace::Pace(double size, const Vector& gravity) {
    const double usual = length(Vector(gravity_for_height(size)));
    acceleration = length(gravity) > usual / 1e4 ? length(gravity) : usual;
    second = std::sqrt(usual / acceleration);
    speed = acceleration * second / 9.8;
}

physics::RigidBodies assemble(const Figure& figure, const Anatomy& anatomy,
                              const std::vector<RagdollJoint>& joints, const Pace& pace,
                              bool meets_round_things) {
    physics::RigidBodies doll;
    const std::vector<double> masses = masses_of(anatomy);
    const Index count = count_of(anatomy.segments);
    doll.bodies.reserve(count);
    for (Index s = 0; s < count; ++s)
        doll.bodies.push_back(
            body_of(anatomy.segments[s], masses[s], figure.size, meets_round_things));
    for (Index s = 0; s < count; ++s) {
        if (anatomy.segments[s].parent != no_index)
            doll.joints.emplace_back(
                plan_joint(figure, anatomy, s, limits_of(figure, anatomy, s, joints)), doll.bodies);
        for (Index other = 0; other < s; ++other) pair_capsules(anatomy, other, s, doll);
    }
    doll.contacts.escape_speed = pace.speed;
    return doll;
}

}  // namespace rigmill::ragdoll
