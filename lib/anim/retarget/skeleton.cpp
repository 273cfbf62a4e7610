#include "lib/anim/retarget/skeleton.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include <glm/matrix.hpp>

#include "lib/anim/pose.h"
#include "lib/core/encoding.h"
#include "lib/scene/bind_pose.h"

namespace rigmill::retarget {
namespace {

/// In the space of the mesh with the most bones. Another mesh joins in by a bone that they share.
std::vector<std::optional<Mat4>> inverse_binds_in_one_space(const Scene& scene) {
    std::vector<const Mesh*> meshes;
    meshes.reserve(scene.meshes.size());
    for (const Mesh& mesh : scene.meshes) meshes.push_back(&mesh);
    std::ranges::stable_sort(meshes, std::greater(),
                             [](const Mesh* mesh) { return mesh->bones.size(); });
    std::vector<std::optional<Mat4>> binds(scene.nodes.size());
    for (const Mesh* mesh : meshes) {
        const auto shared = std::ranges::find_if(mesh->bones, [&](const Bone& bone) {
            return bone.node != no_index && binds[bone.node];
        });
        if (shared == mesh->bones.end() && mesh != meshes.front()) continue;
        const Mat4 into_mesh =
            shared == mesh->bones.end()
                ? Mat4(1)
                : inverse_or_identity(shared->inverse_bind) * binds[shared->node].value_or(Mat4(1));
        for (const Bone& bone : mesh->bones)
            if (bone.node != no_index && !binds[bone.node])
                binds[bone.node] = bone.inverse_bind * into_mesh;
    }
    return binds;
}

}  // namespace

Skeleton::Skeleton(const Scene& model)
    : scene(model),
      rest(rest_pose(model).world),
      is_joint(size()),
      has_skin(size()),
      names(size()),
      children(size()),
      reach(size()) {
    bool is_skinned = false;
    for (const Mesh& mesh : scene.meshes)
        for (const Bone& bone : mesh.bones)
            if (bone.node != no_index && !bone.vertices.empty())
                has_skin[bone.node] = is_skinned = true;

    for (Index node = size(); node-- > 0;) {
        const Node& own = scene.nodes[node];
        const bool is_holder = is_skinned && !own.meshes.empty();
        const bool is_filler = is_skinned && to_matrix(own.rest) == Mat4(1);
        is_joint[node] = has_skin[node] || !children[node].empty() || !(is_holder || is_filler);
        if (is_joint[node] || !is_holder)
            names[node] = parse_bone_name(to_utf8(own.name, scene.source.codepage));
        if (!is_joint[node]) continue;
        const auto reach_through = [&](Index child) {
            return distance(node, child) + reach[child];
        };
        std::ranges::reverse(children[node]);
        std::ranges::stable_sort(children[node], std::greater(), reach_through);
        if (!children[node].empty()) reach[node] = reach_through(children[node].front());
        // In a model of rigid pieces, a piece that leads nowhere is not the way down a limb.
        std::ranges::stable_sort(children[node], {}, [&](Index child) {
            return children[child].empty() && !scene.nodes[child].meshes.empty();
        });
        if (own.parent != no_index) children[own.parent].push_back(node);
    }
    drop_shared_prefix(names);
}

float Skeleton::distance(Index a, Index b) const {
    return glm::distance(place(a), place(b));
}

Index Skeleton::fork_of(Index a, Index b) const {
    while (a != b && a != no_index && b != no_index) {
        Index& later = a > b ? a : b;
        later = parent(later);
    }
    return a == b ? a : no_index;
}

std::vector<Index> Skeleton::path(Index above, Index node) const {
    std::vector<Index> nodes;
    for (; node != above && node != no_index; node = parent(node)) nodes.push_back(node);
    std::ranges::reverse(nodes);
    return nodes;
}

std::vector<Index> Skeleton::chain_from(Index node) const {
    std::vector<Index> nodes{node};
    while (!children[nodes.back()].empty()) nodes.push_back(children[nodes.back()].front());
    return nodes;
}

Stance Skeleton::bind_stance(Index anchor) const {
    std::vector<std::optional<Mat4>> binds = inverse_binds_in_one_space(scene);
    std::vector<Index> parents(size());
    std::vector<Mat4> locals(size());
    for (Index node = 0; node < size(); ++node) {
        parents[node] = parent(node);
        locals[node] = to_matrix(scene.nodes[node].rest);
    }
    extend_bind_pose(binds, parents, locals);
    if (!binds[anchor]) return {};

    const Mat4 to_world = rest[anchor] * binds[anchor].value_or(Mat4(1));
    const Mat4 resize = to_matrix(Srt{Vec3(std::cbrt(glm::determinant(Mat3(to_world))))});
    Stance stance(size());
    for (Index node = 0; node < size(); ++node)
        stance[node] = resize * inverse_or_identity(binds[node].value_or(Mat4(1)));
    return stance;
}

}  // namespace rigmill::retarget
