#include "lib/action/recorder.h"

#include <cmath>

namespace rigmill::action {
namespace {

/// A run of equal values keeps only its two ends.
template <class T>
void add_key(Channel<T>& keys, double tick, const T& value) {
    const std::size_t count = keys.size();
    const bool held =
        count >= 2 && keys[count - 1].value == value && keys[count - 2].value == value;
    if (held || (count > 0 && keys.back().tick == tick)) keys.pop_back();
    keys.push_back({tick, value});
}

}  // namespace

Recorder::Recorder(const Scene& scene, std::span<const Clip* const> sources, double fps)
    : pose_(scene) {
    constexpr double usual_ticks_per_second = 4800;
    clip_.ticks_per_frame = std::ceil(usual_ticks_per_second / fps);
    clip_.ticks_per_second = clip_.ticks_per_frame * fps;

    std::vector<bool> moves(scene.nodes.size());
    std::vector<bool> morphs(scene.meshes.size());
    for (const Clip* source : sources) {
        for (const Track& track : source->tracks)
            if (track.node != no_index) moves[track.node] = true;
        for (const MorphTrack& track : source->morph_tracks) morphs[track.mesh] = true;
    }
    for (Index node = 0; node < moves.size(); ++node)
        if (moves[node]) clip_.tracks.push_back({scene.nodes[node].name, node});
    for (Index mesh = 0; mesh < morphs.size(); ++mesh)
        if (morphs[mesh]) clip_.morph_tracks.push_back({mesh});
}

std::size_t Recorder::keys_per_frame() const {
    return 3 * clip_.tracks.size() + clip_.morph_tracks.size();
}

void Recorder::record(double seconds, std::span<const Layer> layers) {
    pose_.blend(layers);
    const double tick = std::round(seconds * clip_.ticks_per_second);
    for (Track& track : clip_.tracks) {
        Srt srt = pose_.node(track.node);
        if (!track.rotation.empty())
            srt.rotation = on_side_of(srt.rotation, track.rotation.back().value);
        add_key(track.scale, tick, srt.scale);
        add_key(track.rotation, tick, srt.rotation);
        add_key(track.translation, tick, srt.translation);
    }
    for (MorphTrack& track : clip_.morph_tracks)
        add_key(track.weights, tick, pose_.morphs(track.mesh));
}

}  // namespace rigmill::action
