#include "lib/anim/recorder.h"

namespace rigmill {

template <class T>
void Recorder::add_key(Channel<T>& keys, const T& value) const {
    if (!keys.empty() && keys.back().tick == tick_) keys.pop_back();
    const std::size_t count = keys.size();
    if (runs_ == Runs::both_ends && count >= 2 && keys[count - 1].value == value &&
        keys[count - 2].value == value)
        keys.pop_back();
    keys.push_back({tick_, value});
}

Recorder::Recorder(const Scene& scene, double ticks_per_second, Runs runs)
    : scene_(scene),
      runs_(runs),
      clip_{.ticks_per_second = ticks_per_second},
      track_of_node_(scene.nodes.size(), no_index),
      track_of_mesh_(scene.meshes.size(), no_index) {}

void Recorder::transform(Index node, const Srt& value) {
    scale(node, value.scale);
    rotation(node, value.rotation);
    translation(node, value.translation);
}

void Recorder::scale(Index node, const Vec3& value) {
    add_key(track_of(node).scale, value);
}

void Recorder::rotation(Index node, const Quat& value) {
    Channel<Quat>& keys = track_of(node).rotation;
    add_key(keys, keys.empty() ? value : on_side_of(value, keys.back().value));
}

void Recorder::translation(Index node, const Vec3& value) {
    add_key(track_of(node).translation, value);
}

void Recorder::morphs(Index mesh, const MorphWeights& value) {
    Index& track = track_of_mesh_[mesh];
    if (track == no_index) track = append(clip_.morph_tracks, {mesh});
    add_key(clip_.morph_tracks[track].weights, value);
}

void Recorder::property(const AnimatedProperty& property, const Vec2& value) {
    const auto [track, is_new] = track_of_property_.try_emplace(property);
    if (is_new) track->second = append(clip_.property_tracks, {property});
    add_key(clip_.property_tracks[track->second].values, value);
}

Track& Recorder::track_of(Index node) {
    Index& track = track_of_node_[node];
    if (track == no_index) track = append(clip_.tracks, {scene_.nodes[node].name, node});
    return clip_.tracks[track];
}

Clip record_clip(const Scene& scene, double ticks_per_second, std::span<const double> ticks,
                 const std::function<void(double tick, Recorder& recorder)>& motion,
                 Recorder::Runs runs) {
    Recorder recorder(scene, ticks_per_second, runs);
    for (const double tick : ticks) {
        recorder.move_to(tick);
        motion(tick, recorder);
    }
    return recorder.finish();
}

}  // namespace rigmill
