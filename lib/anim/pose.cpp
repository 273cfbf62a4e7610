#include "lib/anim/pose.h"

#include "lib/anim/sample.h"
#include "lib/scene/lanes.h"

namespace rigmill {

Pose rest_pose(const Scene& scene) {
    return pose_at(scene, Clip(), 0);
}

Pose pose_at(const Scene& scene, const Clip& clip, double tick) {
    Pose pose;
    pose.local.reserve(scene.nodes.size());
    for (const Node& node : scene.nodes) pose.local.push_back(to_matrix(node.rest));
    for (const Track& track : clip.tracks)
        if (track.node != no_index)
            pose.local[track.node] = sample_matrix(track, rest_of(scene, track), tick);
    update_world(scene, pose);

    pose.morphs.resize(scene.meshes.size());
    for (const MorphTrack& track : clip.morph_tracks)
        if (!track.weights.empty()) pose.morphs[track.mesh] = sample(track.weights, tick);
    for (const PropertyTrack& track : clip.property_tracks)
        if (!track.values.empty())
            pose.properties.push_back({track.property, sample(track.values, tick, track.stepped)});
    return pose;
}

void update_world(const Scene& scene, Pose& pose) {
    pose.world.resize(scene.nodes.size());
    for (std::size_t i = 0; i < scene.nodes.size(); ++i) {
        const Index parent = scene.nodes[i].parent;
        pose.world[i] =
            parent == no_index ? pose.local[i] : product_of(pose.world[parent], pose.local[i]);
    }
}

}  // namespace rigmill
