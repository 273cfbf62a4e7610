#include "lib/anim/cut.h"

#include <algorithm>
#include <utility>

#include "lib/anim/map_channels.h"
#include "lib/anim/sample.h"

namespace rigmill {
namespace {

template <class T>
Channel<T> cut_channel(const Channel<T>& keys, bool stepped, double first, double last) {
    if (keys.empty()) return {};
    Channel<T> cut{{0, sample(keys, first, stepped)}};
    if (first == last) return cut;
    for (auto key = std::ranges::upper_bound(keys, first, {}, &Key<T>::tick);
         key != keys.end() && key->tick - first < last - first; ++key)
        cut.push_back({key->tick - first, key->value});
    cut.push_back({last - first, sample(keys, last, stepped)});
    return cut;
}

/// Backwards, a step starts where it used to end. One that came at the very end had no length,
/// and is shown for a `moment`.
template <class T>
void start_steps_at_their_ends(Channel<T>& reversed, double moment) {
    Channel<T> steps{{0, reversed.front().value}};
    for (std::size_t i = 1; i < reversed.size(); ++i) {
        const Key<T> step{reversed[i - 1].tick, reversed[i].value};
        if (step.tick > 0)
            steps.push_back(step);
        else if (step.value != steps.front().value)
            steps.push_back({std::min(moment, reversed[i].tick / 2), step.value});
    }
    if (reversed.back().tick > 0) steps.push_back(reversed.back());
    reversed = std::move(steps);
}

}  // namespace

ClipCutter::ClipCutter(Clip source) {
    outline_ = map_channels(
        std::move(source),
        [this](auto& keys, bool) { channels_.emplace_back(std::exchange(keys, {})); },
        [this](std::vector<ClipEvent>& events) { events_.swap(events); });
}

Clip ClipCutter::cut(double first_tick, double last_tick) const {
    auto channel = channels_.begin();
    const auto cut_keys = [&]<class T>(Channel<T>& keys, bool stepped) {
        keys = cut_channel(std::any_cast<const Channel<T>&>(*channel++), stepped, first_tick,
                           last_tick);
    };
    const auto cut_events = [&](std::vector<ClipEvent>& events) {
        events.assign(std::ranges::lower_bound(events_, first_tick, {}, &ClipEvent::tick),
                      std::ranges::upper_bound(events_, last_tick, {}, &ClipEvent::tick));
        for (ClipEvent& event : events) event.tick -= first_tick;
    };
    return map_channels(outline_, cut_keys, cut_events);
}

void reverse_clip(Clip& clip) {
    const double end = last_tick(clip);
    const double moment = hold_ticks(clip.ticks_per_second);
    const auto reverse_keys = [&](auto& keys, bool stepped) {
        if (keys.empty()) return;
        // A clip lasts until its last key, so the wait before a late first key needs a key too.
        if (keys.front().tick > 0) keys.insert(keys.begin(), {0, keys.front().value});
        std::ranges::reverse(keys);
        for (auto& key : keys) key.tick = end - key.tick;
        if (stepped) start_steps_at_their_ends(keys, moment);
    };
    const auto reverse_events = [&](std::vector<ClipEvent>& events) {
        for (ClipEvent& event : events) event.tick = std::max(end - event.tick, 0.0);
    };
    clip = map_channels(std::move(clip), reverse_keys, reverse_events);
}

}  // namespace rigmill
