#include "lib/anim/track_nodes.h"

#include <unordered_map>

namespace rigmill {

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

}  // namespace rigmill
