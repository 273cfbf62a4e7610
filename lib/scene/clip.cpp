#include "lib/scene/clip.h"

#include <algorithm>
#include <iterator>

namespace rigmill {
namespace {

// Channels mostly share their ticks, so merging stays far smaller than sorting them all. Short
// channels are put aside and sorted, since merging each would go over all ticks again.
class TickUnion {
public:
    template <class T>
    void operator()(const Channel<T>& keys) {
        if (std::ranges::equal(ticks_, keys, {}, {}, &Key<T>::tick)) return;
        const std::size_t middle = ticks_.size();
        std::vector<double>& list = 8 * keys.size() < middle ? put_aside_ : ticks_;
        for (const Key<T>& key : keys) list.push_back(key.tick);
        if (ticks_.size() > middle) merge_from(middle);
    }

    std::vector<double> finish() {
        const std::size_t middle = ticks_.size();
        std::ranges::sort(put_aside_);
        ticks_.insert(ticks_.end(), put_aside_.begin(), put_aside_.end());
        merge_from(middle);
        return std::move(ticks_);
    }

private:
    void merge_from(std::size_t middle) {
        std::inplace_merge(ticks_.begin(), ticks_.begin() + static_cast<std::ptrdiff_t>(middle),
                           ticks_.end());
        ticks_.erase(std::unique(ticks_.begin(), ticks_.end()), ticks_.end());
    }

    std::vector<double> ticks_;
    std::vector<double> put_aside_;
};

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
    TickUnion ticks;
    for_each_track_channel(track, ticks);
    return ticks.finish();
}

std::vector<double> key_ticks(const Clip& clip) {
    TickUnion ticks;
    for_each_channel(clip, ticks);
    return ticks.finish();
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
