#include "lib/scene/node_roles.h"

#include <algorithm>

#include "lib/scene/bone_weights.h"

namespace rigmill {

std::vector<bool> animated_nodes(const Scene& scene) {
    std::vector<bool> is_animated(scene.nodes.size());
    for (const Clip& clip : scene.clips)
        for (const Track& track : clip.tracks)
            if (track.node != no_index) is_animated[track.node] = true;
    return is_animated;
}

std::vector<bool> joint_nodes(const Scene& scene) {
    std::vector<bool> is_joint = animated_nodes(scene);
    for (const Mesh& mesh : scene.meshes)
        for (const Bone& bone : mesh.bones)
            if (bone.node != no_index) is_joint[bone.node] = true;
    return is_joint;
}

bool has_loose_positions(const Mesh& mesh) {
    std::vector<char> is_pulled(mesh.positions.size());
    for_each_weight(mesh, [&](Index, Index vertex, float) { is_pulled[vertex] = 1; });
    return std::ranges::find(is_pulled, 0) != is_pulled.end();
}

std::vector<bool> mere_skin_holders(const Scene& scene) {
    std::vector<bool> has_other_job = joint_nodes(scene);
    const auto mark = [&](Index node) {
        if (node != no_index) has_other_job[node] = true;
    };
    std::vector<bool> is_all_skin;
    is_all_skin.reserve(scene.meshes.size());
    for (const Mesh& mesh : scene.meshes)
        is_all_skin.push_back(!mesh.bones.empty() && !has_loose_positions(mesh));
    for (const Node& node : scene.nodes) mark(node.parent);
    for (const Camera& camera : scene.cameras) mark(camera.node);
    for (const Light& light : scene.lights) mark(light.node);

    std::vector<bool> holders(scene.nodes.size());
    for (std::size_t i = 0; i < holders.size(); ++i) {
        const std::vector<Index>& meshes = scene.nodes[i].meshes;
        holders[i] = !has_other_job[i] && !meshes.empty() &&
                     std::ranges::all_of(meshes, [&](Index mesh) { return is_all_skin[mesh]; });
    }
    return holders;
}

}  // namespace rigmill
