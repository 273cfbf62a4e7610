#include "lib/anim/track_nodes.h"

#include <unordered_map>

namespace rigmill {

std::vector<const Track*> tracks_by_node(const Scene& scene, const Clip& clip) {
    std::vector<const Track*> tracks(scene.nodes.size());
    for (const Track& track : clip.tracks)
        if (track.node != no_index) tracks[track.node] = &track;
    return tracks;
}

void add_nodes_for_tracks(Scene& scene) {
    std::unordered_map<std::string, Index> added;
    for (Clip& clip : scene.clips) {
        for (Track& track : clip.tracks) {
            if (track.node != no_index) continue;
            const auto [known, is_new] = added.try_emplace(track.node_name, count_of(scene.nodes));
            if (is_new) scene.nodes.push_back({track.node_name});
            track.node = known->second;
        }
    }
}

void spread_node_names(Scene& scene) {
    for (Mesh& mesh : scene.meshes)
        for (Bone& bone : mesh.bones)
            if (bone.node != no_index) bone.name = scene.nodes[bone.node].name;
    for (Clip& clip : scene.clips)
        for (Track& track : clip.tracks)
            if (track.node != no_index) track.node_name = scene.nodes[track.node].name;
}

}  // namespace rigmill
