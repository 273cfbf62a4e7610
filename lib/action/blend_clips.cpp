#include "lib/action/blend_clips.h"

#include <algorithm>
#include <cmath>

#include "lib/action/blend_recorder.h"
#include "lib/anim/frames.h"
#include "lib/core/diagnostic.h"

namespace rigmill::action {
namespace {

/// A layer, and how it fills the blend's time.
struct TimedLayer {
    Layer layer;
    double seconds = 0;  ///< Of one pass.
    double last_tick_of_clip = 0;

    Layer at(double time) const {
        Layer now = layer;
        if (seconds == 0) return now;
        // The end of a pass still belongs to it, or a blend would end on its first pose.
        const bool repeats = layer.clip->playback != Playback::once;
        const double pass = repeats ? std::max(std::ceil(time / seconds - 1e-9) - 1, 0.0) : 0;
        const double phase = std::min(time / seconds - pass, 1.0);
        now.tick = (runs_backwards(pass) ? 1 - phase : phase) * last_tick_of_clip;
        return now;
    }

    bool runs_backwards(double pass) const {
        return layer.clip->playback == Playback::ping_pong && std::fmod(pass, 2) == 1;
    }
};

double finest_frame_rate(std::span<const Clip* const> clips) {
    double fps = 30;
    for (const Clip* clip : clips)
        if (const std::optional<double> frame = evident_frame_length(*clip))
            fps = std::clamp(clip->ticks_per_second / *frame, fps, 120.0);
    return fps;
}

/// The weighted mean of the layers' lengths, or the base's if they add up. A mere pose has none.
double synced_seconds(std::span<const TimedLayer> layers) {
    double sum = 0;
    double weights = 0;
    for (const TimedLayer& timed : layers) {
        if (timed.seconds == 0 || (weights > 0 && timed.layer.priority == Priority::additive))
            continue;
        sum += timed.seconds * timed.layer.weight;
        weights += timed.layer.weight;
    }
    return weights > 0 ? sum / weights : 0;
}

void add_events_of_layer(Clip& blend, const TimedLayer& timed, double seconds,
                         const Limits& limits) {
    const Clip& clip = *timed.layer.clip;
    if (clip.events.empty()) return;
    const bool repeats = timed.seconds > 0 && clip.playback != Playback::once;
    const double passes = repeats ? std::ceil(seconds / timed.seconds - 1e-9) : 1;
    limits.check_elements(passes * static_cast<double>(clip.events.size()), "events to blend");
    for (std::size_t i = 0; i < static_cast<std::size_t>(passes); ++i) {
        const auto pass = static_cast<double>(i);
        for (ClipEvent event : clip.events) {
            const double phase = timed.seconds > 0 ? event.tick / timed.last_tick_of_clip : 0;
            const double time =
                (pass + (timed.runs_backwards(pass) ? 1 - phase : phase)) * timed.seconds;
            event.tick = std::round(std::max(time, 0.0) * blend.ticks_per_second);
            if (i == 0 || time <= seconds) blend.events.push_back(std::move(event));
        }
    }
}

}  // namespace

Clip blend_clips(const Scene& scene, std::span<const WeightedClip> layers,
                 const BlendOptions& options) {
    std::vector<TimedLayer> timed;
    std::vector<const Clip*> clips;
    double seconds = 0;
    for (const WeightedClip& layer : layers) {
        if (!(layer.weight > 0)) continue;
        const Clip& clip = scene.clips[layer.clip];
        // A base at less than full weight scales its motion from the rest pose.
        const bool adds = options.additive && (&layer != layers.data() || layer.weight != 1);
        timed.push_back({{&clip, 0, layer.weight, adds ? Priority::additive : Priority::low},
                         seconds_of(clip),
                         last_tick(clip)});
        clips.push_back(&clip);
        seconds = std::max(seconds, timed.back().seconds);
    }
    if (timed.empty()) throw usage_error("no layer has a weight above 0");
    if (options.sync) {
        seconds = synced_seconds(timed);
        for (TimedLayer& layer : timed) layer.seconds = layer.seconds > 0 ? seconds : 0;
    }

    const double fps = options.fps > 0 ? options.fps : finest_frame_rate(clips);
    BlendRecorder recorder(scene, clips, fps);
    const double frames = std::ceil(seconds * fps - 1e-6);
    options.limits.check_elements((frames + 1) * static_cast<double>(recorder.keys_per_frame() + 1),
                                  "keys to blend");
    std::vector<Layer> now(timed.size());
    for (std::size_t frame = 0; frame <= static_cast<std::size_t>(frames); ++frame) {
        const double time = std::min(static_cast<double>(frame) / fps, seconds);
        for (std::size_t i = 0; i < timed.size(); ++i) now[i] = timed[i].at(time);
        recorder.record(time, now);
    }

    Clip blend = recorder.finish();
    const TimedLayer& heaviest = *std::ranges::max_element(
        timed, {}, [](const TimedLayer& layer) { return layer.layer.weight; });
    blend.playback = (options.additive ? timed.front() : heaviest).layer.clip->playback;
    for (const TimedLayer& layer : timed)
        if (options.additive || &layer == &heaviest)
            add_events_of_layer(blend, layer, seconds, options.limits);
    std::ranges::stable_sort(blend.events, {}, &ClipEvent::tick);
    return blend;
}

}  // namespace rigmill::action
