#include "lib/anim/join.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "lib/anim/drift.h"
#include "lib/anim/refit.h"
#include "lib/anim/timeline.h"
#include "lib/scene/properties.h"
#include "lib/scene/steps.h"

namespace rigmill {
namespace {

double frame_on_timeline(const Clip& clip, const Range& place, double tick) {
    return place.first + snapped_frame(tick * place.playback_fps / clip.ticks_per_second);
}

/// The track is stepped if all its parts are. Otherwise a step gets a key just before it.
PropertyTrack joined_property(const Scene& scene, const std::vector<Range>& places,
                              const AnimatedProperty& property) {
    PropertyTrack joined{.property = property, .stepped = true};
    for (const Clip& clip : scene.clips)
        for (const PropertyTrack& track : clip.property_tracks)
            if (track.property == property && !track.stepped) joined.stepped = false;

    Channel<Vec2>& keys = joined.values;
    const auto add = [&](double frame, Vec2 value) {
        if (keys.empty() || frame > keys.back().tick) keys.push_back({frame, value});
    };
    for (std::size_t i = 0; i < places.size(); ++i) {
        const Clip& clip = scene.clips[i];
        const auto part =
            std::ranges::find(clip.property_tracks, property, &PropertyTrack::property);
        if (i > 0) add(places[i].first - 1, keys.back().value);
        if (part == clip.property_tracks.end() || part->values.empty()) {
            add(places[i].first, property_value(scene, property));
        } else {
            add(places[i].first, part->values.front().value);
            for (const Key<Vec2>& key : part->values) {
                const double frame = frame_on_timeline(clip, places[i], key.tick);
                if (part->stepped && !joined.stepped)
                    add(frame - hold_ticks(places[i].playback_fps), keys.back().value);
                add(frame, key.value);
            }
        }
    }
    return joined;
}

void add_properties_and_events(const Scene& scene, Timeline& timeline) {
    std::set<AnimatedProperty> properties;
    for (std::size_t i = 0; i < scene.clips.size(); ++i) {
        const Clip& clip = scene.clips[i];
        for (const PropertyTrack& track : clip.property_tracks) properties.insert(track.property);
        // An event after a clip's end would otherwise fall to the next clip.
        for (const ClipEvent& event : clip.events)
            timeline.clip.events.emplace_back(event).tick =
                frame_on_timeline(clip, timeline.ranges[i], std::min(event.tick, last_tick(clip)));
    }
    for (const AnimatedProperty& property : properties)
        timeline.clip.property_tracks.push_back(joined_property(scene, timeline.ranges, property));
}

bool has_track_without_node(const Clip& clip) {
    return std::ranges::count(clip.tracks, no_index, &Track::node) > 0;
}

}  // namespace

std::vector<Range> join_into_timeline(Scene& scene, const JoinOptions& options,
                                      Diagnostics& diagnostics) {
    if (scene.clips.empty()) throw Error("no-animation", {}, "the model has no clips to join");
    if (std::ranges::any_of(scene.clips, has_track_without_node))
        diagnostics.warn("dropped", {}, "dropped the tracks of nodes that the model lacks",
                         "merge the clips into their model first");

    const double fps = options.fps > 0 ? options.fps : natural_fps(scene);
    Timeline timeline = join_clips(scene, fps, options.limits, options.gap);
    const bool moves_keys = options.fps > 0 && !keys_lie_on_frames(scene, fps);
    const Clip exact = moves_keys ? timeline.clip : Clip();
    if (moves_keys) move_keys_to_whole_ticks(timeline.clip);
    add_properties_and_events(scene, timeline);
    scene.clips.clear();
    scene.clips.push_back(std::move(timeline.clip));
    if (moves_keys) {
        for (Range& range : timeline.ranges) range.last = std::ceil(range.last);
        DriftReporter(scene, diagnostics).report(0, exact);
    }
    return std::move(timeline.ranges);
}

}  // namespace rigmill
