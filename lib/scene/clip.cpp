#include "lib/scene/clip.h"

#include <algorithm>
#include <iterator>

namespace rigmill {
namespace {

// Channels mostly share their ticks, so merging stays far smaller than sorting them all.
template <class T>
void merge_ticks(std::vector<double>& ticks, const Channel<T>& channel) {
    if (channel.empty() || std::ranges::equal(ticks, channel, {}, {}, &Key<T>::tick)) return;
    const auto middle = std::ssize(ticks);
    for (const Key<T>& key : channel) ticks.push_back(key.tick);
    std::inplace_merge(ticks.begin(), ticks.begin() + middle, ticks.end());
    ticks.erase(std::unique(ticks.begin(), ticks.end()), ticks.end());
}

template <class T>
bool sort_channel(Channel<T>& keys) {
    if (std::ranges::adjacent_find(keys, std::greater_equal(), &Key<T>::tick) == keys.end())
        return false;
    std::ranges::reverse(keys);
    std::ranges::stable_sort(keys, {}, &Key<T>::tick);
    const auto same_tick = [](const Key<T>& a, const Key<T>& b) { return a.tick == b.tick; };
    keys.erase(std::unique(keys.begin(), keys.end(), same_tick), keys.end());
    return true;
}

}  // namespace

double last_tick(const Clip& clip) {
    double last = 0;
    for_each_channel(clip, [&](const auto& keys) {
        if (!keys.empty()) last = std::max(last, keys.back().tick);
    });
    return last;
}

double seconds_of(const Clip& clip) {
    return last_tick(clip) / clip.ticks_per_second;
}

std::size_t key_count(const Clip& clip) {
    std::size_t count = 0;
    for_each_channel(clip, [&](const auto& keys) { count += keys.size(); });
    return count;
}

std::size_t track_count(const Clip& clip) {
    return clip.tracks.size() + clip.morph_tracks.size() + clip.property_tracks.size();
}

std::vector<double> key_ticks(const Track& track) {
    std::vector<double> ticks;
    for_each_track_channel(track, [&](const auto& keys) { merge_ticks(ticks, keys); });
    return ticks;
}

std::vector<double> key_ticks(const Clip& clip) {
    std::vector<double> ticks;
    for_each_channel(clip, [&](const auto& keys) { merge_ticks(ticks, keys); });
    return ticks;
}

bool sort_keys(Track& track) {
    bool changed = false;
    for_each_track_channel(track, [&](auto& keys) { changed |= sort_channel(keys); });
    return changed;
}

bool sort_keys(MorphTrack& track) {
    return sort_channel(track.weights);
}

bool sort_keys(Clip& clip) {
    bool changed = false;
    for_each_channel(clip, [&](auto& keys) { changed |= sort_channel(keys); });
    std::ranges::stable_sort(clip.events, {}, &ClipEvent::tick);
    return changed;
}

}  // namespace rigmill
