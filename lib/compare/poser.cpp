#include "lib/compare/poser.h"

#include <algorithm>

#include "lib/anim/sample.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/lanes.h"

namespace rigmill {

ClipPoser::ClipPoser(const Scene& scene)
    : scene_(scene),
      children_(children_of_nodes(scene)),
      places_vertices_(scene.nodes.size()),
      is_moving_(scene.nodes.size()),
      pose_(rest_pose(scene)) {
    for (const MeshInstance instance : mesh_instances(scene))
        places_vertices_[instance.node] = true;
    for (const Mesh& mesh : scene.meshes)
        for (const Bone& bone : mesh.bones)
            if (bone.node != no_index) places_vertices_[bone.node] = true;
}

void ClipPoser::start(const Clip& clip) {
    for (const Index node : moving_) {
        pose_.local[node] = to_matrix(scene_.nodes[node].rest);
        is_moving_[node] = false;
    }
    update_moving_nodes();
    if (clip_)
        for (const MorphTrack& track : clip_->morph_tracks) pose_.morphs[track.mesh].clear();

    clip_ = &clip;
    cursors_.assign(clip.tracks.size(), {});
    moving_.clear();
    const auto add = [&](Index node) {
        if (node == no_index || is_moving_[node]) return;
        is_moving_[node] = true;
        moving_.push_back(node);
    };
    for (const Track& track : clip.tracks) add(track.node);
    for (std::size_t next = 0; next < moving_.size();)
        for (const Index child : children_[moving_[next++]]) add(child);
    std::ranges::sort(moving_);
    moves_vertices_ =
        !clip.morph_tracks.empty() ||
        std::ranges::any_of(moving_, [&](Index n) -> bool { return places_vertices_[n]; });
}

const Pose& ClipPoser::at(double seconds) {
    const double tick = seconds * clip_->ticks_per_second;
    for (std::size_t i = 0; i < cursors_.size(); ++i)
        if (const Track& track = clip_->tracks[i]; track.node != no_index)
            pose_.local[track.node] = cursors_[i].sample(track, rest_of(scene_, track), tick);
    update_moving_nodes();
    for (const MorphTrack& track : clip_->morph_tracks)
        if (!track.weights.empty()) pose_.morphs[track.mesh] = sample(track.weights, tick);
    return pose_;
}

void ClipPoser::update_moving_nodes() {
    for (const Index node : moving_) {
        const Index parent = scene_.nodes[node].parent;
        pose_.world[node] = parent == no_index ? pose_.local[node]
                                               : product_of(pose_.world[parent], pose_.local[node]);
    }
}

}  // namespace rigmill
