#include "lib/scene/remove_meshes.h"

#include <functional>

namespace rigmill {
namespace {

/// Each of these calls `visit` with every index that the scene has of one kind of part.
using IndexVisit = std::function<void(Index& index)>;
using IndexWalk = void (*)(Scene& scene, const IndexVisit& visit);

void walk_mesh_indices(Scene& scene, const IndexVisit& visit) {
    for (Node& node : scene.nodes)
        for (Index& mesh : node.meshes) visit(mesh);
    for (Clip& clip : scene.clips)
        for (MorphTrack& track : clip.morph_tracks) visit(track.mesh);
}

/// All but the parents.
void walk_node_indices(Scene& scene, const IndexVisit& visit) {
    for (Mesh& mesh : scene.meshes)
        for (Bone& bone : mesh.bones) visit(bone.node);
    for (Camera& camera : scene.cameras) visit(camera.node);
    for (Light& light : scene.lights) visit(light.node);
    for (Clip& clip : scene.clips)
        for (Track& track : clip.tracks) visit(track.node);
}

void walk_material_indices(Scene& scene, const IndexVisit& visit) {
    for (Mesh& mesh : scene.meshes)
        for (Index& material : mesh.face_materials) visit(material);
    for (Clip& clip : scene.clips)
        for (PropertyTrack& track : clip.property_tracks)
            if (!track.property.is_of_camera()) visit(track.property.owner);
}

void walk_texture_indices(Scene& scene, const IndexVisit& visit) {
    for (Material& material : scene.materials)
        for (TextureMap& map : material.maps) visit(map.texture);
}

std::vector<bool> parts_in_use(Scene& scene, IndexWalk walk, std::size_t count) {
    std::vector<bool> is_used(count);
    walk(scene, [&](Index index) {
        if (index != no_index) is_used[index] = true;
    });
    return is_used;
}

std::vector<bool> parts_out_of_use(Scene& scene, IndexWalk walk, std::vector<bool> was_used) {
    walk(scene, [&](Index index) {
        if (index != no_index) was_used[index] = false;
    });
    return was_used;
}

/// Returns the new index of each part, which is no_index for those that went.
template <class Part>
std::vector<Index> erase_parts(Scene& scene, std::vector<Part>& parts, IndexWalk walk,
                               const std::vector<bool>& goes) {
    std::vector<Index> new_indices(parts.size(), no_index);
    std::vector<Part> kept;
    for (std::size_t i = 0; i < parts.size(); ++i)
        if (!goes[i]) new_indices[i] = append(kept, std::move(parts[i]));
    parts = std::move(kept);
    walk(scene, [&](Index& index) {
        if (index != no_index) index = new_indices[index];
    });
    return new_indices;
}

/// Runs while nodes still have no_index in place of each mesh that went.
void remove_emptied_nodes(Scene& scene) {
    std::vector<bool> is_needed = parts_in_use(scene, walk_node_indices, scene.nodes.size());
    std::vector<bool> goes(scene.nodes.size());
    for (Index i = count_of(scene.nodes); i-- > 0;) {
        Node& node = scene.nodes[i];
        const bool has_lost_something = std::erase(node.meshes, no_index) > 0 || goes[i];
        goes[i] = has_lost_something && node.meshes.empty() && !is_needed[i];
        if (node.parent != no_index) (goes[i] ? goes : is_needed)[node.parent] = true;
    }
    const std::vector<Index> new_indices = erase_parts(scene, scene.nodes, walk_node_indices, goes);
    for (Node& node : scene.nodes)
        if (node.parent != no_index) node.parent = new_indices[node.parent];
}

}  // namespace

void remove_meshes(Scene& scene, std::span<const Index> meshes) {
    const auto had_material = parts_in_use(scene, walk_material_indices, scene.materials.size());
    const auto had_texture = parts_in_use(scene, walk_texture_indices, scene.textures.size());

    std::vector<bool> goes(scene.meshes.size());
    for (const Index mesh : meshes) goes[mesh] = true;
    erase_parts(scene, scene.meshes, walk_mesh_indices, goes);
    for (Clip& clip : scene.clips)
        std::erase_if(clip.morph_tracks,
                      [](const MorphTrack& track) { return track.mesh == no_index; });
    remove_emptied_nodes(scene);
    erase_parts(scene, scene.materials, walk_material_indices,
                parts_out_of_use(scene, walk_material_indices, had_material));
    erase_parts(scene, scene.textures, walk_texture_indices,
                parts_out_of_use(scene, walk_texture_indices, had_texture));
}

}  // namespace rigmill
