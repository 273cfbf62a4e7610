#include "lib/anim/retarget/stand_in.h"

#include <string>

#include "lib/anim/drift.h"
#include "lib/anim/pose.h"
#include "lib/anim/retarget/humanoid.h"
#include "lib/scene/measures.h"

namespace rigmill::retarget {
namespace {

/// Some exporters leave every frame at the origin, and only the keys pull the skeleton apart.
std::optional<Scene> resting_in_first_pose(const Scene& scene) {
    if (scene.clips.empty()) return std::nullopt;
    const Pose first = pose_at(scene, scene.clips.front(), 0);
    std::size_t collapsed = 0;
    for (const Track& track : scene.clips.front().tracks) {
        if (track.node == no_index) continue;
        if (Vec3(to_matrix(scene.nodes[track.node].rest)[3]) != Vec3(0)) return std::nullopt;
        collapsed += Vec3(first.local[track.node][3]) == Vec3(0) ? 0 : 1;
    }
    if (collapsed < 2) return std::nullopt;
    Scene posed = scene;
    for (std::size_t node = 0; node < posed.nodes.size(); ++node)
        posed.nodes[node].rest = first.local[node];
    return posed;
}

/// A blocky figure has one or two bones for a limb. With wrists and ankles where their skin ends,
/// it counts as a humanoid.
std::optional<Scene> with_whole_limbs(const Scene& scene) {
    const Skeleton skeleton(scene);
    if (find_humanoid(skeleton)) return std::nullopt;
    const std::vector<Box> skin = reach_of_nodes(scene);
    const auto is_limb = [&](Index node) {
        return node != no_index && skeleton.names[node].side != Side::none &&
               skeleton.names[node].says("arm forearm leg thigh calf shin") &&
               skin[node].diagonal() > 0;
    };

    Scene whole = scene;
    for (Index node = 0; node < skeleton.size(); ++node) {
        if (!is_limb(node) || is_limb(skeleton.parent(node))) continue;
        const std::vector<Index> chain = skeleton.chain_from(node);
        const bool bends = chain.size() > 1 && is_limb(chain[1]);
        Index tip = bends ? chain[1] : node;

        // A limb runs along the longest side of its skin, wherever on its top the joint is.
        const Box& box = skin[tip];
        const int axis = largest_axis(box.extent());
        Srt step;
        step.translation[axis] = (box.centre()[axis] < 0 ? box.low : box.high)[axis];
        if (!bends) {
            step.translation /= 2;
            tip = append(whole.nodes, {"middle", tip, step});
        }
        const std::string side = skeleton.names[node].side == Side::left ? "Left" : "Right";
        whole.nodes.push_back(
            {side + (skeleton.names[node].says("arm") ? "Hand" : "Foot"), tip, step});
    }
    if (!find_humanoid(Skeleton(whole))) return std::nullopt;
    return whole;
}

}  // namespace

std::optional<Scene> stand_in_for(const Scene& scene) {
    std::optional<Scene> posed = resting_in_first_pose(scene);
    if (std::optional<Scene> whole = with_whole_limbs(posed ? *posed : scene)) return whole;
    return posed;
}

}  // namespace rigmill::retarget
