#include "formats/assimp/bridge/fbx_skins.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <glm/geometric.hpp>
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

// The nodes that lead to a mesh but to no bone. As bones they would lose their scale in Blender.
std::vector<bool> props_among(const Scene& scene, std::vector<bool> leads_to_bone) {
    std::vector<bool> is_prop(scene.nodes.size());
    for (Index i = count_of(scene.nodes); i-- > 1;) {
        const Node& node = scene.nodes[i];
        is_prop[i] = !leads_to_bone[i] && (is_prop[i] || !node.meshes.empty());
        if (leads_to_bone[i]) leads_to_bone[node.parent] = true;
        if (is_prop[i]) is_prop[node.parent] = true;
    }
    return is_prop;
}

// The nodes above all bones that scale or mirror them, and those above these. A bone cannot.
std::vector<bool> containers_among(const Scene& scene, std::vector<bool> is_within_bone) {
    for (Index i = 1; i < count_of(scene.nodes); ++i)
        if (is_within_bone[scene.nodes[i].parent]) is_within_bone[i] = true;
    std::vector<bool> is_container(scene.nodes.size());
    for (Index i = count_of(scene.nodes); i-- > 1;) {
        const bool is_rigid = glm::distance(to_srt(scene.nodes[i].rest).scale, Vec3(1)) < 1e-3f;
        if (!is_within_bone[i] && !is_rigid) is_container[i] = true;
        if (is_container[i]) is_container[scene.nodes[i].parent] = true;
    }
    return is_container;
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
    for (Index i = 1; i < count; ++i) {
        if (scene.nodes[i].parent != scene_root) parents[i] = scene.nodes[i].parent;
        tops[i] = parents[i] == no_index ? i : tops[parents[i]];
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

    const std::vector<bool> is_prop = props_among(scene, is_bone);
    const std::vector<bool> is_container = containers_among(scene, is_bone);
    for (Index i = 1; i < count; ++i) {
        if (!inverse_binds[i] || is_prop[i] || is_container[i]) continue;
        if (!is_bone[i])
            skin_of_top[tops[i]]->bones.push_back({scene.nodes[i].name, i, *inverse_binds[i]});
        if (scene.nodes[i].meshes.empty()) continue;
        // A node is either a bone or a mesh.
        std::vector<Index> meshes = std::exchange(scene.nodes[i].meshes, {});
        scene.nodes.push_back({scene.nodes[i].name, i, Mat4(1), std::move(meshes)});
    }
}

}  // namespace rigmill::assimp
