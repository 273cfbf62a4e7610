#include "lib/fit/frame_plan.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include <glm/geometric.hpp>

#include "lib/anim/pose.h"
#include "lib/anim/sample.h"
#include "lib/scene/sole_target.h"
#include "lib/scene/steps.h"

namespace rigmill {
namespace {

// In frames. Times that were stored as floats miss their frame by less than this.
constexpr double frame_slack = 0.01;

// Whether every key is a vertex frame, and they are as evenly spaced as whole ticks allow.
bool keys_are_frames(const Clip& clip, const std::vector<double>& ticks) {
    const auto has_frames = [&](const MorphTrack& track) {
        return track.weights.size() == ticks.size() &&
               std::ranges::all_of(track.weights, is_vertex_frame);
    };
    if (ticks.size() < 2 || clip.morph_tracks.empty()) return false;
    const double step = ticks.back() / static_cast<double>(ticks.size() - 1);
    for (std::size_t i = 0; i < ticks.size(); ++i)
        if (std::abs(ticks[i] / step - static_cast<double>(i)) > 0.4) return false;
    return std::ranges::all_of(clip.morph_tracks, has_frames);
}

// Takes the noise of float times off a rate such as 9.9999998.
double tidy_rate(double fps) {
    const double whole = std::round(fps);
    return std::abs(fps - whole) < 1e-5 * fps ? whole : fps;
}

// The rate at which the clip's keys are themselves the frames to write, if there is one.
std::optional<double> rate_of_keys(const Clip& clip, const std::vector<double>& ticks) {
    if (!keys_are_frames(clip, ticks)) return {};
    const auto intervals = static_cast<double>(ticks.size() - 1);
    if (clip.ticks_per_frame > 0) {
        if (std::round(ticks.back() / clip.ticks_per_frame) != intervals) return {};
        return tidy_rate(clip.ticks_per_second / clip.ticks_per_frame);
    }
    // Slower than this, they are blend shapes that fade into each other.
    const double fps = intervals * clip.ticks_per_second / ticks.back();
    return fps >= 1 ? std::optional(tidy_rate(fps)) : std::nullopt;
}

double sampling_rate(const Clip& clip, const FrameTiming& timing) {
    if (timing.fps > 0) return timing.fps;
    if (clip.ticks_per_frame > 0) return tidy_rate(clip.ticks_per_second / clip.ticks_per_frame);
    return timing.usual_fps;
}

// A key that is all but on the frame is taken as it is.
double snapped(double tick, const std::vector<double>& keys, double slack) {
    const auto key = std::ranges::lower_bound(keys, tick - slack);
    return key != keys.end() && *key <= tick + slack ? *key : tick;
}

void add_clip_frames(FramePlan& plan, const Scene& scene, Index index, const FrameTiming& timing,
                     const Limits& limits, double elements_per_frame) {
    const Clip& clip = scene.clips[index];
    const std::vector<double> keys = ticks_without_holds(clip);
    const double end = keys.empty() ? 0 : keys.back();
    const std::optional<double> own = timing.fps > 0 ? std::nullopt : rate_of_keys(clip, keys);
    const double fps = own.value_or(sampling_rate(clip, timing));
    const double step = clip.ticks_per_second / fps;
    const double count = own ? static_cast<double>(keys.size())
                             : std::max(std::ceil(end / step - frame_slack), end > 0 ? 1. : 0.) + 1;
    limits.check_elements((static_cast<double>(plan.frames.size()) + count) * elements_per_frame,
                          "vertices' worth of frames");

    const FrameRun run{count_of(plan.frames), static_cast<Index>(count), fps};
    for (Index i = 0; i + 1 < run.count; ++i) {
        const double tick = i == 0 ? 0 : snapped(i * step, keys, step * frame_slack);
        plan.frames.push_back({index, own ? keys[i] : tick});
    }
    plan.frames.push_back({index, end});
    plan.runs.push_back(run);
}

// The vertex frame that all of the clip's meshes show then, or no_index.
Index vertex_frame_at(const Clip& clip, double tick) {
    Index frame = no_index;
    for (const MorphTrack& track : clip.morph_tracks) {
        const Index target =
            track.weights.empty() ? no_index : sole_target(sample(track.weights, tick));
        if (target == no_index || (frame != no_index && target != frame)) return no_index;
        frame = target;
    }
    return frame;
}

bool show_the_same(const Scene& scene, Instant a, Instant b) {
    const Pose first = pose_at(scene, scene.clips[a.clip], a.tick);
    const Pose second = pose_at(scene, scene.clips[b.clip], b.tick);
    const auto alike = [](const Mat4& m, const Mat4& n) {
        for (int column = 0; column < 4; ++column)
            if (distance(m[column], n[column]) > 1e-5f * length(m[column])) return false;
        return true;
    };
    return first.morphs == second.morphs && std::ranges::equal(first.local, second.local, alike);
}

// The same frames in the order of their morph targets, each once, if every clip is a stretch of
// that order and none is missing.
std::optional<FramePlan> with_shared_frames(const Scene& scene, const FramePlan& end_to_end) {
    FramePlan plan;
    for (const FrameRun& run : end_to_end.runs) {
        const auto target_of = [&](Index step) {
            const Instant instant = end_to_end.frames[run.first + step];
            return vertex_frame_at(scene.clips[instant.clip], instant.tick);
        };
        const Index start = target_of(0);
        const bool reversed = target_of(run.count - 1) < start;
        for (Index step = 0; step < run.count; ++step) {
            const Index target = target_of(step);
            if (target == no_index || target != (reversed ? start - step : start + step)) return {};
            plan.frames.resize(std::max<std::size_t>(plan.frames.size(), target + 1));
            const Instant instant = end_to_end.frames[run.first + step];
            if (plan.frames[target].clip == no_index)
                plan.frames[target] = instant;
            else if (!show_the_same(scene, plan.frames[target], instant))
                return {};
        }
        plan.runs.push_back(
            {reversed ? start + 1 - run.count : start, run.count, run.fps, reversed});
    }
    if (std::ranges::count(plan.frames, no_index, &Instant::clip) > 0) return {};
    return plan;
}

}  // namespace

FramePlan plan_frames(const Scene& scene, const FrameTiming& timing, const Limits& limits) {
    if (scene.clips.empty()) return {.frames = {Instant{}}};

    // In vertices that take as long to pose and as much room to store.
    constexpr std::size_t cost_of_frame = 500;
    constexpr std::size_t cost_of_node = 10;
    std::size_t elements = cost_of_frame + cost_of_node * scene.nodes.size();
    for (const MeshInstance instance : mesh_instances(scene))
        elements += scene.meshes[instance.mesh].positions.size();
    FramePlan plan;
    for (Index clip = 0; clip < count_of(scene.clips); ++clip)
        add_clip_frames(plan, scene, clip, timing, limits, static_cast<double>(elements));
    return timing.share_frames ? with_shared_frames(scene, plan).value_or(plan) : plan;
}

}  // namespace rigmill
