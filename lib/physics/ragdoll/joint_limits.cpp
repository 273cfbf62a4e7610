#include "lib/physics/ragdoll/joint_limits.h"

#include <algorithm>

#include "lib/scene/hierarchy.h"

namespace rigmill::ragdoll {
namespace {

using physics::degrees_about;
using physics::direction_or;
using physics::turn_between;

constexpr Vector frame_axis{1, 0, 0};
constexpr double most_bend = 140;

/// A limb that is bent by more than this sine shows which way it bends.
constexpr double telling_bend = 0.35;

/// The two sides of a joint. Directions are in the starting pose.
struct Sides {
    Turn parent_from_rest;
    Turn child_from_rest;
    Vector upper;  ///< The bone that leads to the joint,
    Vector lower;  ///< and the one that turns at it.

    Vector lower_at_rest() const { return conjugate(child_from_rest) * lower; }

    /// How far it has turned from the rest pose about an axis of the starting pose.
    double degrees_from_rest(const Vector& axis) const {
        return degrees_about(axis, parent_from_rest * lower_at_rest(), lower);
    }
};

Sides sides_of(const Figure& figure, const Anatomy& anatomy, Index index) {
    const Segment& segment = anatomy.segments[index];
    const Index top = anatomy.segments[segment.parent].node;
    const Index above = figure.parent(segment.node);
    const bool is_stray = above == no_index || anatomy.segment_of[above] != segment.parent;
    const Vector pivot = figure.place(segment.node);
    const Vector end = segment.tip == no_index ? segment.block.centre : figure.place(segment.tip);
    const Vector lower = direction_or(end - pivot, segment.block.turn * frame_axis);
    return {figure.turn_from_rest(is_stray ? top : above), figure.turn_from_rest(segment.node),
            direction_or(pivot - figure.place(top), lower), lower};
}

/// Limits are printed for people to edit, so they have few digits. Adding 0 turns -0 into 0.
Vec3 short_axis(const Vector& axis) {
    return round(normalize(axis) * 1000.0) / 1000.0 + 0.0;
}

JointLimits cone(const Vector& middle, double swing, double twist) {
    return {false, short_axis(middle), swing, -twist, twist};
}

/// Bends from straight towards a direction of the rest pose, unless the pose shows better.
JointLimits hinge(const Sides& sides, const Vector& towards) {
    const Turn to_rest = conjugate(sides.parent_from_rest);
    Vector axis = cross(sides.upper, sides.lower);
    if (length(axis) < telling_bend)
        axis = sides.parent_from_rest * cross(to_rest * sides.upper, sides.lower_at_rest());
    if (length(axis) < telling_bend) axis = cross(sides.upper, sides.parent_from_rest * towards);
    axis = direction_or(axis, physics::any_across(sides.upper));
    const double straight =
        sides.degrees_from_rest(axis) - degrees_about(axis, sides.upper, sides.lower);
    const double least = std::round(straight) + 0.0;
    return {true, short_axis(to_rest * axis), 0, least, least + most_bend};
}

/// A cone is round, so that of a hip or a shoulder leans to where the limb reaches furthest.
JointLimits limits_for_person(const Figure& figure, const Anatomy& anatomy, const Segment& segment,
                              const Bearings& way, const Sides& sides) {
    const Vector bone = sides.lower_at_rest();
    const Vector place = Vec3(figure.rest.world[segment.node][3]);
    const Vector outward = dot(place - way.middle, way.left) < 0 ? -way.left : way.left;
    const auto count = [&](Role role) {
        return std::ranges::count(anatomy.segments, role, &Segment::role);
    };
    switch (segment.role) {
        case Role::spine:
            return count(Role::spine) > 1 ? cone(bone + way.forward * 0.12, 18, 18)
                                          : cone(bone + way.forward * 0.2, 28, 28);
        case Role::neck: return cone(bone, 20, 25);
        case Role::head: return count(Role::neck) > 0 ? cone(bone, 22, 35) : cone(bone, 35, 55);
        case Role::shoulder: return cone(outward + way.forward * 0.4 - way.up * 0.4, 78, 45);
        case Role::elbow: return hinge(sides, way.forward + way.up * 0.1);
        case Role::wrist: return cone(bone, 30, 15);
        case Role::hip: return cone(way.forward * 0.5 + outward * 0.12 - way.up, 45, 30);
        case Role::knee: return hinge(sides, -way.forward);
        default: return cone(bone, 30, 15);
    }
}

/// A back bends less than a leg, and so does anything stout.
JointLimits limits_by_shape(const Anatomy& anatomy, Index index, const Sides& sides) {
    const Vector& half = anatomy.segments[index].block.half;
    const bool forks = std::ranges::count(anatomy.segments, index, &Segment::parent) > 1;
    const bool is_slender = half.x > 1.5 * half.z;
    return cone(sides.lower_at_rest(), forks ? 18 : is_slender ? 50 : 25, 15);
}

void override_limits(const RagdollJoint& given, const Sides& sides, JointLimits& limits) {
    const bool is_hinge = given.kind == RagdollJoint::Kind::hinge;
    if (is_hinge != limits.is_hinge)
        limits = is_hinge ? hinge(sides, {0, 0, 1}) : cone(sides.lower_at_rest(), 45, 15);
    if (given.axis) limits.axis = *given.axis;
    if (is_hinge) {
        limits.least = given.least.value_or(limits.least);
        limits.most = given.most.value_or(limits.most);
    } else {
        limits.swing = given.swing.value_or(limits.swing);
        limits.most = given.twist.value_or(limits.most);
        limits.least = -limits.most;
    }
}

}  // namespace

JointLimits limits_of(const Figure& figure, const Anatomy& anatomy, Index index,
                      const std::vector<RagdollJoint>& given) {
    const Segment& segment = anatomy.segments[index];
    const Sides sides = sides_of(figure, anatomy, index);
    JointLimits limits = anatomy.bearings && segment.role != Role::other
                             ? limits_for_person(figure, anatomy, segment, *anatomy.bearings, sides)
                             : limits_by_shape(anatomy, index, sides);
    for (const RagdollJoint& joint : given)
        if (find_node(figure.scene, joint.node) == segment.node)
            override_limits(joint, sides, limits);
    return limits;
}

physics::JointPlan plan_joint(const Figure& figure, const Anatomy& anatomy, Index index,
                              const JointLimits& limits) {
    const Segment& segment = anatomy.segments[index];
    const Sides sides = sides_of(figure, anatomy, index);
    const Vector axis = direction_or(limits.axis, frame_axis);
    physics::JointPlan plan{segment.parent, index, figure.place(segment.node)};
    double turned = 0;
    if (limits.is_hinge) {
        // Both frames are alike now, so that a limb which starts off its axis does not snap to it.
        const Vector axis_now = sides.parent_from_rest * axis;
        plan.parent_frame = plan.child_frame = turn_between(frame_axis, axis_now);
        turned = sides.degrees_from_rest(axis_now);
    } else {
        const Vector bone = sides.lower_at_rest();
        const Turn along_bone = turn_between(frame_axis, bone);
        plan.parent_frame = sides.parent_from_rest * turn_between(bone, axis) * along_bone;
        plan.child_frame = sides.child_from_rest * along_bone;
    }
    plan.swing = limits.swing;
    plan.least_twist = limits.least - turned;
    plan.most_twist = limits.most - turned;
    return plan;
}

}  // namespace rigmill::ragdoll
