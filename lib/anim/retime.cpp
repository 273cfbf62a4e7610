#include "lib/anim/retime.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/anim/drift.h"
#include "lib/anim/map_channels.h"
#include "lib/anim/sample.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

/// Multiplying before dividing keeps whole results whole.
void scale_ticks(Clip& clip, double numerator, double denominator) {
    const auto scale = [&](auto& keys_or_events) {
        for (auto& item : keys_or_events) item.tick = item.tick * numerator / denominator;
    };
    clip = map_channels(
        std::move(clip), [&](auto& keys, bool /*stepped*/) { scale(keys); }, scale);
    clip.ticks_per_frame = clip.ticks_per_frame * numerator / denominator;
}

/// Events keep their times, but those within the clip stay within it if its end comes earlier.
auto keep_events_within(double old_end, double new_end) {
    return [=](std::vector<ClipEvent>& events) {
        for (ClipEvent& event : events)
            if (event.tick <= old_end) event.tick = std::min(event.tick, new_end);
    };
}

template <class T>
std::size_t round_channel(Channel<T>& keys, bool stepped) {
    if (std::ranges::all_of(keys,
                            [](const Key<T>& key) { return key.tick == std::floor(key.tick); }))
        return 0;
    Channel<T> rounded;
    rounded.reserve(keys.size());
    for (const Key<T>& key : keys) {
        const double tick = std::round(key.tick);
        if (rounded.empty() || rounded.back().tick != tick)
            rounded.push_back({tick, key.value});
        else
            rounded.back().value = stepped ? key.value : sample(keys, tick);
    }
    const std::size_t removed = keys.size() - rounded.size();
    keys = std::move(rounded);
    return removed;
}

std::vector<double> even_ticks(const Clip& clip, const RetimeOptions& options) {
    const double end = last_tick(clip);
    const double step = clip.ticks_per_second / options.bake_fps;
    const double steps = std::ceil(end / step - 1e-6);
    const auto tracks = static_cast<double>(track_count(clip));
    options.limits.check_elements(steps * std::max(3 * tracks, 1.0), "keys");

    std::vector<double> ticks;
    for (std::size_t i = 0; i < static_cast<std::size_t>(std::max(steps, 0.0)); ++i)
        ticks.push_back(static_cast<double>(i) * clip.ticks_per_second / options.bake_fps);
    ticks.push_back(end);
    if (options.ticks_per_second > 0) {
        for (double& tick : ticks) tick = std::round(tick);
        ticks.erase(std::unique(ticks.begin(), ticks.end()), ticks.end());
    }
    return ticks;
}

void retime_one(Scene& scene, Index index, const RetimeOptions& options, DriftReporter& drift,
                Diagnostics& diagnostics) {
    Clip& clip = scene.clips[index];
    if (options.speed != 1) scale_ticks(clip, 1, options.speed);
    if (options.ticks_per_second > 0) change_rate(clip, options.ticks_per_second);

    const bool rounds =
        options.ticks_per_second > 0 &&
        std::ranges::any_of(ticks_without_holds(clip), [](double t) { return t != std::floor(t); });
    if (!rounds && options.bake_fps == 0) return;
    const Clip exact = clip;
    if (options.bake_fps > 0) {
        resample(clip, even_ticks(clip, options));
        clip.ticks_per_frame = clip.ticks_per_second / options.bake_fps;
    } else if (const std::size_t removed = round_ticks(clip); removed > 0) {
        diagnostics.warn("keys-collide", {},
                         fmt::format("in {}, {} fell on the tick of another; the clip was sampled "
                                     "at those ticks",
                                     clip_label(scene, index), counted(removed, "key")),
                         "a higher --tps keeps them apart");
    }
    drift.report(index, exact);
}

}  // namespace

void change_rate(Clip& clip, double ticks_per_second) {
    scale_ticks(clip, ticks_per_second, clip.ticks_per_second);
    set_tick_rate(clip, ticks_per_second);
    clip.rate_is_assumed = false;
}

std::size_t round_ticks(Clip& clip) {
    std::size_t removed = 0;
    const double end = last_tick(clip);
    clip = map_channels(
        std::move(clip), [&](auto& keys, bool stepped) { removed += round_channel(keys, stepped); },
        keep_events_within(end, std::round(end)));
    return removed;
}

void resample(Clip& clip, std::span<const double> ticks) {
    const auto resample_channel = [&]<class T>(Channel<T>& keys, bool stepped) {
        if (keys.empty()) return;
        Channel<T> sampled;
        sampled.reserve(ticks.size());
        for (const double tick : ticks) sampled.push_back({tick, sample(keys, tick, stepped)});
        keys = std::move(sampled);
    };
    constexpr std::size_t keys_worth_a_thread = 2'000;
    const std::size_t threads = ticks.size() * clip.tracks.size() < keys_worth_a_thread ? 1 : 0;
    const auto events = keep_events_within(last_tick(clip), ticks.empty() ? 0 : ticks.back());
    clip = map_channels(std::move(clip), resample_channel, events, threads);
}

void retime_clip(Scene& scene, Index clip, const RetimeOptions& options, Diagnostics& diagnostics) {
    retime_clips(scene, {&clip, 1}, options, diagnostics);
}

void retime_clips(Scene& scene, std::span<const Index> clips, const RetimeOptions& options,
                  Diagnostics& diagnostics) {
    DriftReporter drift(scene, diagnostics);
    for (const Index clip : clips) retime_one(scene, clip, options, drift, diagnostics);
}

}  // namespace rigmill
