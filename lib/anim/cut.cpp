#include "lib/anim/cut.h"

#include <algorithm>

#include "lib/anim/sample.h"

namespace rigmill {
namespace {

template <class T>
Channel<T> cut_channel(const Channel<T>& keys, double first, double last) {
    if (keys.empty()) return {};
    Channel<T> cut{{0, sample(keys, first)}};
    if (first == last) return cut;
    for (auto key = std::ranges::upper_bound(keys, first, {}, &Key<T>::tick);
         key != keys.end() && key->tick - first < last - first; ++key)
        cut.push_back({key->tick - first, key->value});
    cut.push_back({last - first, sample(keys, last)});
    return cut;
}

}  // namespace

Clip cut_clip(const Clip& source, double first_tick, double last_tick) {
    const auto cut = [&](const auto& keys) { return cut_channel(keys, first_tick, last_tick); };
    Clip clip{.name = source.name,
              .ticks_per_second = source.ticks_per_second,
              .rate_is_assumed = source.rate_is_assumed,
              .ticks_per_frame = source.ticks_per_frame,
              .origin = source.origin};
    for (const Track& track : source.tracks)
        clip.tracks.push_back({track.node_name, track.node, cut(track.scale), cut(track.rotation),
                               cut(track.translation), cut(track.matrix), track.origin});
    for (const MorphTrack& track : source.morph_tracks)
        clip.morph_tracks.push_back({track.mesh, cut(track.weights)});
    return clip;
}

void reverse_clip(Clip& clip) {
    const double end = last_tick(clip);
    for_each_channel(clip, [&](auto& keys) {
        // A clip lasts until its last key, so the wait before a late first key needs a key too.
        if (!keys.empty() && keys.front().tick > 0)
            keys.insert(keys.begin(), {0, keys.front().value});
        std::ranges::reverse(keys);
        for (auto& key : keys) key.tick = end - key.tick;
    });
}

}  // namespace rigmill
