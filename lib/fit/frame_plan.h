#pragma once

#include <vector>

#include "lib/core/limits.h"
#include "lib/scene/scene.h"

namespace rigmill {

struct FrameTiming {
    /// Frames a second for every clip. 0: each clip's own frames, if it has any.
    double fps = 0;
    /// For a clip without frames of its own.
    double usual_fps = 10;
    /// Lets clips that are stretches of one run of vertex frames stay where they are in it, so that
    /// they may overlap or play backwards. Otherwise clips lie end to end.
    bool share_frames = false;
};

/// The moment that a frame shows: a tick of a clip, or with no clip the rest pose.
struct Instant {
    Index clip = no_index;
    double tick = 0;
};

/// Where a clip lies among the frames.
struct FrameRun {
    Index first = 0;
    Index count = 0;
    double fps = 0;
    bool reversed = false;  ///< Only with shared frames.
};

/// A scene's clips as one run of frames, of which there is at least one.
struct FramePlan {
    std::vector<Instant> frames;
    std::vector<FrameRun> runs;  ///< Parallel to Scene::clips.
};

/// Both ends of each clip get a frame. If a clip is not a whole number of frames long, its last
/// frame holds the end pose a little late.
FramePlan plan_frames(const Scene& scene, const FrameTiming& timing, const Limits& limits = {});

}  // namespace rigmill
