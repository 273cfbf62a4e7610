#include "lib/level/ensemble.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "lib/anim/repeat.h"

namespace rigmill {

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
        Clip clip = repeated_clip(clips[i], repeats_in(seconds, lengths[i]), seconds);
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
