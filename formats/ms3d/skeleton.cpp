#include "formats/ms3d/skeleton.h"

#include <algorithm>

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

#include "formats/ms3d/keys.h"
#include "lib/anim/deform.h"
#include "lib/anim/pose_distance.h"
#include "lib/core/names.h"

namespace rigmill::ms3d {
namespace {

constexpr std::size_t most_joints = 128;

bool has_effect(const Bone& bone) {
    return bone.node != no_index && !bone.vertices.empty();
}

bool blends_bones(const Mesh& mesh) {
    std::size_t pulls = 0;
    std::vector<bool> pulled(mesh.positions.size());
    for (const Bone& bone : mesh.bones) {
        pulls += bone.vertices.size();
        for (const Index vertex : bone.vertices) pulled[vertex] = true;
    }
    return pulls > static_cast<std::size_t>(std::ranges::count(pulled, true));
}

// Places each bone where its mesh was bound to it. One bone of each mesh, placed already or else
// the highest, says where the mesh is.
std::vector<std::optional<Mat4>> bound_places(const Scene& scene, const Pose& rest) {
    std::vector<std::optional<Mat4>> places(scene.nodes.size());
    for (const Mesh& mesh : scene.meshes) {
        if (!blends_bones(mesh)) continue;
        const auto rank = [&](const Bone& b) {
            return std::tuple(!has_effect(b), !has_effect(b) || !places[b.node], b.node);
        };
        const Bone& anchor = *std::ranges::min_element(mesh.bones, {}, rank);
        if (!has_effect(anchor)) continue;
        const Mat4 mesh_place =
            places[anchor.node].value_or(rest.world[anchor.node]) * anchor.inverse_bind;
        for (const Bone& bone : mesh.bones)
            if (has_effect(bone) && !places[bone.node])
                places[bone.node] = mesh_place * inverse_or_identity(bone.inverse_bind);
    }
    return places;
}

bool leaves_rest(const Track& track, const Srt& rest) {
    const auto turns = [&](const Key<Quat>& key) {
        return length(on_side_of(key.value, rest.rotation) - rest.rotation) > 1e-6f;
    };
    const auto moves = [&](const Key<Vec3>& key) {
        return distance(key.value, rest.translation) > 1e-6f * length(rest.translation);
    };
    return std::ranges::any_of(track.rotation, turns) ||
           std::ranges::any_of(track.translation, moves);
}

std::vector<bool> nodes_that_move_vertices(const Scene& scene, const Scene& rigid) {
    std::vector<bool> carries(scene.nodes.size());
    for (const Mesh& mesh : scene.meshes)
        for (const Bone& bone : mesh.bones)
            if (has_effect(bone)) carries[bone.node] = true;
    for (Index i = count_of(scene.nodes); i-- > 0;) {
        if (!scene.nodes[i].meshes.empty()) carries[i] = true;
        if (carries[i] && scene.nodes[i].parent != no_index) carries[scene.nodes[i].parent] = true;
    }
    std::vector<bool> moves(scene.nodes.size());
    for (const Track& track : rigid.clips.front().tracks)
        moves[track.node] =
            carries[track.node] && leaves_rest(track, to_srt(rigid.nodes[track.node].rest));
    return moves;
}

// All but the nodes that do nothing but hold a mesh in the world.
std::vector<bool> nodes_of_the_rig(const WriteJob& job, const Clip& clip) {
    const Scene& scene = job.scene;
    std::vector<bool> in_rig(scene.nodes.size());
    for (const Track& track : clip.tracks) in_rig[track.node] = true;
    for (const Mesh& mesh : scene.meshes)
        for (const Bone& bone : mesh.bones)
            if (bone.node != no_index) in_rig[bone.node] = true;
    const bool is_prop =
        !scene.meshes.empty() && !job.is_source_format && std::ranges::count(in_rig, true) == 0;
    if (is_prop) return in_rig;

    for (Index i = 0; i < count_of(scene.nodes); ++i) {
        const Node& node = scene.nodes[i];
        if (node.parent != no_index) in_rig[node.parent] = true;
        if (node.parent != no_index || node.meshes.empty()) in_rig[i] = true;
    }
    return in_rig;
}

std::vector<bool> choose_joints(const WriteJob& job, const Scene& rigid) {
    const auto count = [](const std::vector<bool>& chosen) {
        return static_cast<std::size_t>(std::ranges::count(chosen, true));
    };
    std::vector<bool> chosen = nodes_of_the_rig(job, rigid.clips.front());
    const auto is_child = [](const Node& node) { return node.parent != no_index; };
    if (count(chosen) == 0 && std::ranges::any_of(job.scene.nodes, is_child))
        job.dropped("the node hierarchy", "MS3D has one only for the joints of a moving model");
    if (count(chosen) <= most_joints) return chosen;

    chosen = nodes_that_move_vertices(job.scene, rigid);
    if (count(chosen) > most_joints) {
        throw Error("format-limit", {},
                    fmt::format("the animation needs {} joints, and MS3D holds {}", count(chosen),
                                most_joints),
                    "'rigmill pose' gives one moment as a static model");
    }
    job.dropped("the nodes that move no vertex", fmt::format("MS3D holds {} joints", most_joints));
    return chosen;
}

// The keys for a joint that has its parent's axes at rest. `base` leads from that parent to the
// space of the keys, and `rest` to the node at rest.
Track without_rest_rotation(Track track, const Srt& base, const Srt& rest) {
    const Quat back = conjugate(unit(rest.rotation));
    for (Key<Quat>& key : track.rotation) key.value = base.rotation * key.value * back;
    for (Key<Vec3>& key : track.translation)
        key.value = base.translation + base.rotation * key.value;
    return track;
}

}  // namespace

Pose pose_to_store(const WriteJob& job) {
    const Scene& scene = job.scene;
    Pose rest = rest_pose(scene);
    if (scene.clips.empty()) return rest;

    const std::vector<std::optional<Mat4>> places = bound_places(scene, rest);
    Pose bind = rest;
    for (Index i = 0; i < count_of(scene.nodes); ++i) {
        const Index parent = scene.nodes[i].parent;
        const Mat4 above = parent == no_index ? Mat4(1) : bind.world[parent];
        bind.world[i] = places[i].value_or(above * bind.local[i]);
        if (places[i]) bind.local[i] = inverse_or_identity(above) * bind.world[i];
    }
    const float change = largest_vertex_move(scene, rest, bind);
    if (change <= 1e-4f * model_size(scene)) return rest;
    job.dropped("the rest pose",
                fmt::format("MS3D rests in the pose that the skin was bound in, which is up to "
                            "{:.3g} units away; the clips are not affected",
                            change));
    return bind;
}

Skeleton build_skeleton(const WriteJob& job, const Scene& rigid) {
    const std::vector<bool> chosen = choose_joints(job, rigid);
    const Clip& clip = rigid.clips.front();
    const Track still;
    std::vector<const Track*> tracks(rigid.nodes.size(), &still);
    for (const Track& track : clip.tracks) tracks[track.node] = &track;

    Skeleton skeleton;
    UniqueNames names(Name::longest);
    std::vector<Srt> from_joint;  // Each node's rest, as seen from the joint that carries it.
    for (Index i = 0; i < count_of(rigid.nodes); ++i) {
        const Node& node = rigid.nodes[i];
        const bool is_root = node.parent == no_index;
        const std::uint8_t above = is_root ? none : skeleton.joint_of_node[node.parent];
        const Srt base = is_root ? Srt() : from_joint[node.parent];
        const Srt own = to_srt(node.rest);
        const Srt rest{.rotation = base.rotation * own.rotation,
                       .translation = base.translation + base.rotation * own.translation};
        // MilkShape turns a position key by the joint's rest rotation, and Irrlicht does not. They
        // agree on a joint that has none, so one that slides hands its rotation to its children.
        // The joints of an MS3D input keep their axes, for which other files may have clips.
        const bool is_unturned = chosen[i] && !job.is_source_format && slides(*tracks[i], own);
        const Srt handed_down = is_unturned ? Srt{.rotation = rest.rotation} : Srt();
        from_joint.push_back(chosen[i] ? handed_down : rest);
        skeleton.joint_of_node.push_back(
            chosen[i] ? static_cast<std::uint8_t>(skeleton.joints.size()) : above);
        if (!chosen[i]) continue;

        Joint joint{.name = Name::of(names.claim(node.name.empty() ? "joint" : node.name)),
                    .parent = above == none ? Name() : skeleton.joints[above].name};
        if (!node.name.empty() && joint.name.text() != node.name)
            job.diagnostics.warn("renamed", {}, "renamed joints to be unique within 31 bytes");
        if (is_unturned) {
            const Srt place{.translation = rest.translation};
            set_joint_rest(joint, place);
            set_joint_keys(joint, without_rest_rotation(*tracks[i], base, rest), place,
                           clip.ticks_per_second);
        } else {
            set_joint_rest(joint, rest);
            set_joint_keys(joint, *tracks[i], own, clip.ticks_per_second);
        }
        skeleton.joints.push_back(std::move(joint));
        skeleton.nodes.push_back(i);
    }
    return skeleton;
}

}  // namespace rigmill::ms3d
