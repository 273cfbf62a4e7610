#include "lib/level/ensemble.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "lib/anim/map_channels.h"
#include "lib/anim/sample.h"

namespace rigmill {
namespace {

// D3DX's rate: fine enough that rounding keys to whole ticks, which .X needs, cannot be seen.
constexpr double ensemble_rate = 4800;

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

Clip played_together(std::span<const Clip> clips, Diagnostics& diagnostics, const Limits& limits) {
    std::vector<double> lengths;
    for (const Clip& clip : clips) lengths.push_back(seconds_of(clip));
    const double seconds = common_length(lengths);

    // At worst, a channel gains two keys in each run.
    double keys = 0;
    for (std::size_t i = 0; i < clips.size(); ++i)
        keys += 3 * static_cast<double>(key_count(clips[i]) + clips[i].events.size()) *
                repeats_in(seconds, lengths[i]);
    limits.check_elements(keys, "the keys of all the level's animation playing at once");

    Clip together{.ticks_per_second = ensemble_rate, .playback = Playback::loop};
    std::set<AnimatedProperty> properties;
    for (std::size_t i = 0; i < clips.size(); ++i) {
        const Repetition repeat{last_tick(clips[i]), std::round(seconds * ensemble_rate),
                                repeats_in(seconds, lengths[i])};
        Clip clip = clips[i];
        set_tick_rate(clip, ensemble_rate);
        clip = map_channels(std::move(clip), repeat, repeat);
        std::ranges::move(clip.tracks, std::back_inserter(together.tracks));
        std::ranges::move(clip.morph_tracks, std::back_inserter(together.morph_tracks));
        std::ranges::move(clip.events, std::back_inserter(together.events));
        // The placements of one part share its materials, and move them alike.
        for (PropertyTrack& track : clip.property_tracks)
            if (properties.insert(track.property).second)
                together.property_tracks.push_back(std::move(track));
    }
    std::ranges::stable_sort(together.events, {}, &ClipEvent::tick);
    if (const double change = worst_speed_change(lengths, seconds); change >= 0.0005) {
        diagnostics.note(
            "speed-changed", {},
            fmt::format("to share a loop of {:.3f} s, clips change speed by up to {:.1f}%", seconds,
                        change * 100));
    }
    return together;
}

}  // namespace rigmill
