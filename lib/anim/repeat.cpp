#include "lib/anim/repeat.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lib/anim/map_channels.h"
#include "lib/anim/retime.h"

namespace rigmill {
namespace {

// Fits `repeats` runs of a clip that ends at `old_end` into the ticks up to `new_end`.
struct Repetition {
    double old_end;
    double new_end;
    double repeats;

    template <class T>
    void operator()(Channel<T>& keys, bool stepped) const {
        if (keys.empty() || old_end == 0) return;
        const T first = keys.front().value;
        const T last = keys.back().value;
        if (std::ranges::all_of(keys, [&](const Key<T>& key) { return key.value == first; })) {
            keys = {{0, first}};
            if (new_end > 0) keys.push_back({new_end, first});
            return;
        }

        Channel<T> repeated;
        const auto add = [&](double tick, const T& value) {
            if (repeated.empty() || tick > repeated.back().tick) repeated.push_back({tick, value});
        };
        for (double run = 0; run < repeats; ++run) {
            // A run that glides ends a tick before the next starts, since its last value need not
            // be its first.
            const double end = run + 1 < repeats ? tick_at(run + 1) - (stepped ? 0 : 1) : new_end;
            add(tick_at(run), first);
            for (const Key<T>& key : keys)
                if (const double tick = tick_at(run + key.tick / old_end); tick < end)
                    add(tick, key.value);
            if (!stepped || end == new_end) add(end, last);
        }
        keys = std::move(repeated);
    }

    void operator()(std::vector<ClipEvent>& events) const {
        const std::vector<ClipEvent> once = std::exchange(events, {});
        for (double run = 0; run < repeats && !once.empty(); ++run)
            for (const ClipEvent& event : once)
                events.emplace_back(event).tick =
                    old_end > 0 ? tick_at(run + event.tick / old_end) : 0;
    }

    double tick_at(double runs) const { return std::round(runs / repeats * new_end); }
};

}  // namespace

double repeats_in(double total_seconds, double seconds) {
    return seconds > 0 ? std::round(total_seconds / seconds) : 1;
}

double worst_speed_change(std::span<const double> lengths, double total_seconds) {
    double worst = 0;
    for (const double seconds : lengths) {
        if (seconds == 0) continue;
        const double speed = repeats_in(total_seconds, seconds) * seconds / total_seconds;
        worst = std::max(worst, std::abs(speed - 1));
    }
    return worst;
}

double common_length(std::span<const double> lengths) {
    constexpr int most_multiples = 4;
    constexpr double unnoticed_change = 0.03;
    const double longest = lengths.empty() ? 0 : *std::ranges::max_element(lengths);
    double best = longest;
    for (int multiple = 2; multiple <= most_multiples; ++multiple) {
        const double change = worst_speed_change(lengths, best);
        if (change > unnoticed_change && worst_speed_change(lengths, longest * multiple) < change)
            best = longest * multiple;
    }
    return best;
}

Clip repeated_clip(Clip clip, double repeats, double seconds) {
    const Repetition repeat{last_tick(clip), std::round(seconds * ensemble_rate), repeats};
    set_tick_rate(clip, ensemble_rate);
    return map_channels(std::move(clip), repeat, repeat);
}

void play_along(Clip& whole, Clip part) {
    if (part.ticks_per_second != whole.ticks_per_second) change_rate(part, whole.ticks_per_second);
    const auto add = [](auto& to, const auto& from) {
        to.insert(to.end(), from.begin(), from.end());
    };
    add(whole.tracks, part.tracks);
    add(whole.morph_tracks, part.morph_tracks);
    add(whole.property_tracks, part.property_tracks);
    add(whole.events, part.events);
    std::ranges::stable_sort(whole.events, {}, &ClipEvent::tick);
}

}  // namespace rigmill
