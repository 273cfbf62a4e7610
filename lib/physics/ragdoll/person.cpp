#include "lib/physics/ragdoll/person.h"

#include <algorithm>

#include "lib/anim/retarget/humanoid.h"
#include "lib/anim/retarget/turns.h"

namespace rigmill::ragdoll {
namespace {

using retarget::Humanoid;
using retarget::Limb;
using retarget::Skeleton;
using Kind = NodePlan::Kind;

bool carries(const Skeleton& skeleton, Index node, const retarget::LimbPair& limbs) {
    return std::ranges::any_of(
        limbs, [&](const Limb& limb) { return skeleton.leads_to(node, limb.upper); });
}

/// Fixes the way from the root to a head, hand or foot, and its fingers, toes or face.
void fix_through(const Skeleton& skeleton, Index end, std::vector<NodePlan>& plans) {
    for (const Index node : skeleton.path(no_index, end)) plans[node].kind = Kind::fixed;
    std::vector<bool> is_beyond(skeleton.size());
    is_beyond[end] = true;
    for (Index node = end + 1; node < skeleton.size(); ++node) {
        is_beyond[node] = skeleton.parent(node) != no_index && is_beyond[skeleton.parent(node)];
        if (is_beyond[node]) plans[node].kind = Kind::fixed;
    }
}

/// Twist bones often start where a limb's bone does, as its sibling.
void plan_bone(const Skeleton& skeleton, Index node, Role role, Index tip,
               std::vector<NodePlan>& plans) {
    plans[node] = {Kind::joint, role, tip};
    for (const Index sibling : skeleton.children[skeleton.parent(node)])
        if (plans[sibling].kind == Kind::open &&
            skeleton.distance(node, sibling) < 0.05f * skeleton.distance(node, tip))
            plans[sibling] = {.kind = Kind::fixed, .carrier = node};
}

/// Two joints are enough for a back: at the waist and under the ribs.
void plan_spine(const Skeleton& skeleton, const Humanoid& person, std::vector<NodePlan>& plans) {
    const Vec3 hips = middle_of(skeleton.rest, person.legs, &Limb::upper);
    const Vec3 shoulders = middle_of(skeleton.rest, person.arms, &Limb::upper);
    std::vector<Index> spine = person.spine;
    std::erase_if(spine, [&](Index node) { return carries(skeleton, node, person.legs); });
    if (spine.empty()) return;
    for (const float height : {0.25f, 0.55f}) {
        const Vec3 wanted = hips + (shoulders - hips) * height;
        const Index nearest = std::ranges::min(
            spine, {}, [&](Index node) { return distance(skeleton.place(node), wanted); });
        plans[nearest] = {Kind::joint, Role::spine};
    }
}

void plan_head(const Skeleton& skeleton, const Humanoid& person, std::vector<NodePlan>& plans) {
    if (person.head == no_index || carries(skeleton, person.head, person.arms)) return;
    plans[person.head] = {Kind::joint, Role::head};
    const auto neck = std::ranges::find_if(
        person.neck, [&](Index node) { return !carries(skeleton, node, person.arms); });
    if (neck != person.neck.end() &&
        skeleton.distance(*neck, person.head) > 0.08f * leg_length(skeleton.rest, person))
        plans[*neck] = {Kind::joint, Role::neck, person.head};
}

Bearings bearings_of(const Skeleton& skeleton, const Humanoid& person) {
    const Mat3 frame = retarget::frame_of(span_of(skeleton.rest, person.legs, &Limb::upper),
                                          upward_of(skeleton.rest, person));
    return {frame[1], person.is_mirrored ? -frame[2] : frame[2], frame[0],
            middle_of(skeleton.rest, person.legs, &Limb::upper)};
}

}  // namespace

std::optional<Bearings> plan_person(const Scene& scene, std::vector<NodePlan>& plans) {
    const Skeleton skeleton(scene);
    const std::optional<Humanoid> person = find_humanoid(skeleton);
    if (!person) return std::nullopt;

    if (person->head != no_index) fix_through(skeleton, person->head, plans);
    for (const Limb& limb : {person->arms[0], person->arms[1], person->legs[0], person->legs[1]})
        fix_through(skeleton, limb.end, plans);
    plan_spine(skeleton, *person, plans);
    plan_head(skeleton, *person, plans);
    for (const Limb& arm : person->arms) {
        plan_bone(skeleton, arm.upper, Role::shoulder, arm.lower, plans);
        plan_bone(skeleton, arm.lower, Role::elbow, arm.end, plans);
        plans[arm.end] = {Kind::joint, Role::wrist};
    }
    for (const Limb& leg : person->legs) {
        plan_bone(skeleton, leg.upper, Role::hip, leg.lower, plans);
        plan_bone(skeleton, leg.lower, Role::knee, leg.end, plans);
        plans[leg.end] = {Kind::joint, Role::ankle};
    }
    return bearings_of(skeleton, *person);
}

}  // namespace rigmill::ragdoll
