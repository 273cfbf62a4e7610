#include "lib/action/blend_recorder.h"

#include <algorithm>
#include <cmath>

#include "lib/scene/steps.h"

namespace rigmill::action {
namespace {

constexpr double least_baked_rate = 4800;

}  // namespace

template <class T>
void BlendRecorder::Manner::add(const Channel<T>& keys, bool stepped) {
    const auto differs = [&](const Key<T>& key) { return key.value != keys.front().value; };
    if (std::ranges::any_of(keys, differs)) (stepped ? jumps : glides) = true;
}

BlendRecorder::BlendRecorder(const Scene& scene, std::span<const Clip* const> sources, double fps)
    : ticks_per_frame_(std::ceil(least_baked_rate / fps)),
      ticks_per_second_(ticks_per_frame_ * fps),
      pose_(scene),
      recorder_(scene, ticks_per_second_) {
    for (const Clip* source : sources) {
        for (const Track& track : source->tracks) {
            if (track.node == no_index) continue;
            NodeManner& node = nodes_[track.node];
            node.scale.add(track.scale, track.stepped.scale);
            node.rotation.add(track.rotation, track.stepped.rotation);
            node.translation.add(track.translation, track.stepped.translation);
            for (Manner* part : {&node.scale, &node.rotation, &node.translation})
                part->add(track.matrix, track.stepped.matrix);
        }
        for (const MorphTrack& track : source->morph_tracks)
            meshes_[track.mesh].add(track.weights, track.stepped);
        for (const PropertyTrack& track : source->property_tracks)
            properties_[track.property].add(track.values, track.stepped);
    }
}

std::size_t BlendRecorder::keys_per_frame() const {
    return 3 * nodes_.size() + meshes_.size() + properties_.size();
}

void BlendRecorder::record(double seconds, std::span<const Layer> layers) {
    pose_.blend(layers);
    recorder_.move_to(std::round(seconds * ticks_per_second_));
    for (const auto& [node, manner] : nodes_) recorder_.transform(node, pose_.node(node));
    for (const auto& [mesh, manner] : meshes_) recorder_.morphs(mesh, pose_.morphs(mesh));
    for (const auto& [property, manner] : properties_)
        recorder_.property(property, pose_.property(property));
}

Clip BlendRecorder::finish() {
    Clip clip = recorder_.finish();
    clip.ticks_per_frame = ticks_per_frame_;
    for (Track& track : clip.tracks) {
        const NodeManner& node = nodes_[track.node];
        track.stepped = {node.scale.is_stepped(), node.rotation.is_stepped(),
                         node.translation.is_stepped()};
    }
    for (MorphTrack& track : clip.morph_tracks) track.stepped = meshes_[track.mesh].is_stepped();
    for (PropertyTrack& track : clip.property_tracks)
        track.stepped = properties_[track.property].is_stepped();
    add_holds(clip);
    return clip;
}

}  // namespace rigmill::action
