#include "lib/scene/steps.h"

#include <algorithm>

namespace rigmill {
namespace {

template <class T>
void drop_channel_holds(Channel<T>& keys, bool& stepped, double ticks_per_second) {
    const auto glides = [&](const Key<T>& from, const Key<T>& to) {
        return from.value != to.value && !is_instant(to.tick - from.tick, ticks_per_second);
    };
    stepped = stepped && std::ranges::adjacent_find(keys, glides) == keys.end();
    if (!stepped) return;
    Channel<T> steps;
    for (std::size_t i = 0; i < keys.size(); ++i) {
        const bool is_hold = i > 0 && i + 1 < keys.size() && keys[i].value == keys[i - 1].value &&
                             keys[i].value != keys[i + 1].value;
        if (!is_hold) steps.push_back(keys[i]);
    }
    keys = std::move(steps);
}

template <class T>
void add_channel_holds(Channel<T>& steps, double ticks_before) {
    Channel<T> keys;
    keys.reserve(2 * steps.size());
    for (const Key<T>& step : steps) {
        const double hold = step.tick - ticks_before;
        // Steps that are a moment apart need no hold, whichever way that distance was rounded.
        if (!keys.empty() && keys.back().value != step.value && hold < step.tick &&
            hold - keys.back().tick > ticks_before / 1000)
            keys.push_back({hold, keys.back().value});
        keys.push_back(step);
    }
    steps = std::move(keys);
}

}  // namespace

bool has_jumps(const Clip& clip) {
    bool found = false;
    for_each_pose_channel(clip, [&](const auto& keys, bool stepped) {
        const auto differs = [&](const auto& key) { return key.value != keys.front().value; };
        found = found || (stepped && std::ranges::any_of(keys, differs));
    });
    return found;
}

void drop_holds(Clip& clip) {
    for_each_pose_channel(clip, [&](auto& keys, bool& stepped) {
        drop_channel_holds(keys, stepped, clip.ticks_per_second);
    });
}

void drop_holds(Track& track, double ticks_per_second) {
    for_each_track_channel(track, [&](auto& keys, bool& stepped) {
        drop_channel_holds(keys, stepped, ticks_per_second);
    });
}

void add_holds(Clip& clip) {
    for_each_pose_channel(clip, [&](auto& keys, bool stepped) {
        if (stepped) add_channel_holds(keys, hold_ticks(clip.ticks_per_second));
    });
}

void add_holds(Track& track, double ticks_per_second) {
    for_each_track_channel(track, [&](auto& keys, bool stepped) {
        if (stepped) add_channel_holds(keys, hold_ticks(ticks_per_second));
    });
}

void widen_jumps_to_a_tick(Clip& clip) {
    drop_holds(clip);
    for_each_pose_channel(clip, [](auto& keys, bool stepped) {
        if (stepped) add_channel_holds(keys, 1);
    });
}

void set_tick_rate(Clip& clip, double ticks_per_second) {
    drop_holds(clip);
    clip.ticks_per_second = ticks_per_second;
    add_holds(clip);
}

std::vector<double> ticks_without_holds(const Clip& clip) {
    if (!has_jumps(clip)) return key_ticks(clip);
    Clip steps = clip;
    drop_holds(steps);
    return key_ticks(steps);
}

}  // namespace rigmill
