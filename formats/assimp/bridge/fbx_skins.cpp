#include "formats/assimp/bridge/fbx_skins.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <glm/matrix.hpp>

#include "lib/anim/pose.h"
#include "lib/scene/bind_pose.h"
#include "lib/scene/faces.h"
#include "lib/scene/node_roles.h"

namespace rigmill::assimp {
namespace {

// In a prepared scene this node stands for the file itself.
constexpr Index scene_root = 0;

void bake_into_skin(Mesh& mesh, const Mat4& place) {
    const Mat3 turn = normal_matrix(place);
    const auto move = [&](std::vector<Vec3>& positions, std::vector<Vec3>& normals) {
        for (Vec3& position : positions) position = transform_point(place, position);
        for (Vec3& normal : normals) normal = unit_or(turn * normal, normal);
    };
    move(mesh.positions, mesh.normals.values);
    for (MorphTarget& target : mesh.targets) move(target.positions, target.normals);
    if (mirrors(place)) reverse_winding(mesh);
    const Mat4 back = inverse_or_identity(place);
    for (Bone& bone : mesh.bones) bone.inverse_bind = bone.inverse_bind * back;
}

// One bone says where a mesh was bound: one that an earlier mesh has placed, or else the highest.
void bake_bound_places(Scene& scene) {
    const Pose rest = rest_pose(scene);
    std::vector<std::optional<Mat4>> bound(scene.nodes.size());
    for (Mesh& mesh : scene.meshes) {
        if (mesh.bones.empty()) continue;
        const auto rank = [&](const Bone& bone) { return std::pair(!bound[bone.node], bone.node); };
        const Bone& anchor = *std::ranges::min_element(mesh.bones, {}, rank);
        const Mat4 place =
            bound[anchor.node].value_or(rest.world[anchor.node]) * anchor.inverse_bind;
        if (std::isnormal(glm::determinant(place))) bake_into_skin(mesh, place);
        for (const Bone& bone : mesh.bones)
            if (!bound[bone.node]) bound[bone.node] = inverse_or_identity(bone.inverse_bind);
    }
}

}  // namespace

void move_skins_to_world_space(Scene& scene) {
    bake_bound_places(scene);
    const std::vector<bool> is_free_to_move = mere_skin_holders(scene);
    for (Index i = 0; i < count_of(is_free_to_move); ++i) {
        Node& node = scene.nodes[i];
        if (is_free_to_move[i]) {
            node.parent = scene_root;
            node.rest = Mat4(1);
            continue;
        }
        const auto is_rigid = [&](Index mesh) { return scene.meshes[mesh].bones.empty(); };
        const auto skins = std::stable_partition(node.meshes.begin(), node.meshes.end(), is_rigid);
        if (skins == node.meshes.end()) continue;
        Node holder{.name = scene.meshes[*skins].name,
                    .parent = scene_root,
                    .meshes = {skins, node.meshes.end()}};
        node.meshes.erase(skins, node.meshes.end());
        scene.nodes.push_back(std::move(holder));
    }
}

void complete_skeletons(Scene& scene) {
    const Index count = count_of(scene.nodes);
    std::vector<Index> parents(count, no_index);
    std::vector<Index> tops(count);
    std::vector<bool> has_children(count);
    for (Index i = 1; i < count; ++i) {
        if (scene.nodes[i].parent != scene_root) parents[i] = scene.nodes[i].parent;
        tops[i] = parents[i] == no_index ? i : tops[parents[i]];
        has_children[scene.nodes[i].parent] = true;
    }
    std::vector<std::optional<Mat4>> inverse_binds(count);
    std::vector<bool> is_bone(count);
    std::vector<Mesh*> skin_of_top(count);
    for (Mesh& mesh : scene.meshes) {
        for (const Bone& bone : mesh.bones) {
            inverse_binds[bone.node] = bone.inverse_bind;
            is_bone[bone.node] = true;
            skin_of_top[tops[bone.node]] = &mesh;
        }
    }
    extend_bind_pose(inverse_binds, parents, rest_pose(scene).local);

    for (Index i = 1; i < count; ++i) {
        const bool holds_meshes = !scene.nodes[i].meshes.empty();
        if (!inverse_binds[i] || (holds_meshes && !is_bone[i] && !has_children[i])) continue;
        if (!is_bone[i])
            skin_of_top[tops[i]]->bones.push_back({scene.nodes[i].name, i, *inverse_binds[i]});
        if (!holds_meshes) continue;
        // A node is either a bone or a mesh.
        std::vector<Index> meshes = std::exchange(scene.nodes[i].meshes, {});
        scene.nodes.push_back({scene.nodes[i].name, i, Mat4(1), std::move(meshes)});
    }
}

}  // namespace rigmill::assimp
