#include "lib/action/limbs.h"

#include <algorithm>
#include <optional>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::action {
namespace {

bool is_used_by(const Scene& scene, const std::vector<bool>& meshes, Index material) {
    for (std::size_t i = 0; i < meshes.size(); ++i)
        if (meshes[i] && std::ranges::count(scene.meshes[i].face_materials, material) > 0)
            return true;
    return false;
}

}  // namespace

std::vector<bool> choose_nodes(const Scene& scene, std::span<const std::string> included,
                               std::span<const std::string> excluded) {
    std::vector<std::optional<bool>> named(scene.nodes.size());
    for (const std::string& name : included) named[find_node(scene, name)] = true;
    for (const std::string& name : excluded) named[find_node(scene, name)] = false;

    std::vector<bool> chosen(scene.nodes.size());
    for (std::size_t i = 0; i < chosen.size(); ++i) {
        const Index parent = scene.nodes[i].parent;
        chosen[i] = named[i].value_or(parent == no_index ? included.empty() : bool(chosen[parent]));
    }
    return chosen;
}

void keep_nodes(Scene& scene, Index index, const std::vector<bool>& chosen) {
    std::vector<bool> chosen_meshes(scene.meshes.size());
    for (const MeshInstance instance : mesh_instances(scene))
        if (chosen[instance.node]) chosen_meshes[instance.mesh] = true;

    Clip& clip = scene.clips[index];
    const double end = last_tick(clip);
    std::erase_if(clip.tracks, [&](const Track& track) {
        return track.node == no_index || !chosen[track.node];
    });
    std::erase_if(clip.morph_tracks,
                  [&](const MorphTrack& track) { return !chosen_meshes[track.mesh]; });
    std::erase_if(clip.property_tracks, [&](const PropertyTrack& track) {
        const Index owner = track.property.owner;
        return track.property.is_of_camera() ? !chosen[scene.cameras[owner].node]
                                             : !is_used_by(scene, chosen_meshes, owner);
    });
    if (key_count(clip) == 0)
        throw Error("no-tracks", {},
                    fmt::format("clip {} moves none of the chosen nodes", clip_label(scene, index)),
                    "'rigmill info --nodes' shows the hierarchy");

    // Limbs loop together only if their sets are equally long.
    if (last_tick(clip) < end)
        for_each_channel(clip, [&](auto& keys) {
            if (!keys.empty()) keys.push_back({end, keys.back().value});
        });
}

}  // namespace rigmill::action
