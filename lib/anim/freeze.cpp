#include "lib/anim/freeze.h"

#include <utility>

#include "lib/anim/deform.h"
#include "lib/scene/properties.h"

namespace rigmill {
namespace {

Mesh frozen_shape(Mesh mesh, const MorphWeights& weights) {
    if (!weights.empty()) {
        MorphTarget shape = morphed(mesh, weights);
        mesh.positions = std::move(shape.positions);
        if (!shape.normals.empty()) mesh.normals.values = std::move(shape.normals);
    }
    mesh.targets.clear();
    return mesh;
}

}  // namespace

void freeze_pose(Scene& scene, const Pose& pose) {
    std::vector<Mesh> meshes;
    std::vector<Index> rigid_copies(scene.meshes.size(), no_index);
    Node skins{.name = "posed"};
    for (Index index = 0; index < count_of(scene.nodes); ++index) {
        Node& node = scene.nodes[index];
        if (to_matrix(node.rest) != pose.local[index]) node.rest = pose.local[index];
        for (const Index mesh : std::exchange(node.meshes, {})) {
            if (!scene.meshes[mesh].bones.empty()) {
                skins.meshes.push_back(append(meshes, posed_mesh(scene, {index, mesh}, pose)));
                continue;
            }
            if (rigid_copies[mesh] == no_index)
                rigid_copies[mesh] =
                    append(meshes, frozen_shape(scene.meshes[mesh], pose.morphs[mesh]));
            node.meshes.push_back(rigid_copies[mesh]);
        }
    }
    scene.meshes = std::move(meshes);
    if (!skins.meshes.empty()) scene.nodes.push_back(std::move(skins));
    for (const PropertyValue& posed : pose.properties)
        set_property(scene, posed.property, posed.value);
    scene.clips.clear();
}

}  // namespace rigmill
