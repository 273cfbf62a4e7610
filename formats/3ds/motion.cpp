#include "formats/3ds/motion.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "formats/3ds/to_scene.h"
#include "formats/common/timeline_report.h"
#include "formats/common/write_ranges.h"
#include "lib/anim/timeline.h"

namespace rigmill::tds {
namespace {

double frame_rate_for(const WriteJob& job) {
    if (job.options.fps > 0) return job.options.fps;
    return keys_lie_on_frames(job.scene, assumed_fps) ? assumed_fps : natural_fps(job.scene);
}

bool starts_at_rest(const Scene& scene, const Clip& clip, const Pose& rest) {
    const Pose first = pose_at(scene, clip, 0);
    for (const Track& track : clip.tracks) {
        for (int i = 0; i < 4; ++i) {
            const Vec4& column = rest.local[track.node][i];
            if (distance(first.local[track.node][i], column) > 1e-3f * length(column)) return false;
        }
    }
    return true;
}

}  // namespace

Motion motion_of(const WriteJob& job, NodeFit fit) {
    const Scene& scene = job.scene;
    const double fps = frame_rate_for(job);
    Timeline joined = join_clips(scene, fps, job.options.limits);
    for (Range& range : joined.ranges) range.last = std::ceil(range.last);
    const double last = last_tick(joined.clip);
    if (last > std::numeric_limits<std::int32_t>::max())
        throw Error("format-limit", {}, "the clips have more frames than 3DS counts",
                    "lower --fps");

    const bool moves = !joined.clip.tracks.empty();
    if (moves && (needs_range_list(joined) || fps != assumed_fps))
        ranges::add_range_list(job, joined.ranges);
    if (moves && fps != assumed_fps)
        job.dropped(fmt::format("the rate of {:.6g} frames a second", fps),
                    "3DS stores none, and readers take it for 30",
                    "the range list has it; or --fps 30 keeps the speed in place of the frames");

    const Pose rest = rest_pose(scene);
    Scene fitted = refit_nodes(scene, joined.clip, rest, fit);
    move_keys_to_whole_ticks(fitted.clips.front());
    timeline::report_tracks_without_node(job);
    timeline::report_drift(job, worst_drift(scene, joined.clip, rest, fitted),
                           "3DS has keys only at whole frames, and no shear");
    if (!starts_at_rest(scene, joined.clip, rest))
        job.diagnostics.note("dropped", {}, "dropped the rest pose: a 3DS model rests at frame 0");

    Motion motion{.timeline = std::move(joined.clip),
                  .worlds = rest_pose(fitted).world,
                  .tracks = std::vector<Track>(scene.nodes.size()),
                  .last_frame = static_cast<std::int32_t>(last)};
    for (const Node& node : fitted.nodes) motion.rests.push_back(to_srt(node.rest));
    for (Track& track : fitted.clips.front().tracks) motion.tracks[track.node] = std::move(track);
    return motion;
}

}  // namespace rigmill::tds
