#pragma once

#include <string_view>
#include <vector>

#include "lib/anim/range.h"
#include "lib/core/limits.h"
#include "lib/scene/scene.h"

// For formats that have one run of frames in place of clips.
namespace rigmill {

/// What the readers of such formats call their one clip.
constexpr const char* timeline_name = "timeline";

struct Timeline {
    Clip clip;                  ///< A tick is a frame.
    std::vector<Range> ranges;  ///< Where each of the scene's clips lies, in frames from 0.
};

/// `frame` itself, or the whole frame that it misses only by the rounding of a float.
double snapped_frame(double frame);

/// Whether every key of every clip falls on a frame at that rate.
bool keys_lie_on_frames(const Scene& scene, double fps);

/// The clips' own frame rate, or else a usual one, that puts every key on a frame. If there is
/// none, the highest of their own rates and 30.
double natural_fps(const Scene& scene);

/// Lays the clips end to end at their true speed, the first from frame 0 and each other from the
/// next free whole frame. Keys between frames stay there. Whatever any clip moves gets a key at
/// both ends of every clip, so no clip's motion reaches into another. Tracks without a node,
/// property tracks and events are left out, and jumps are plain keys. Each clip but the last
/// holds its last pose for `gap` more frames.
Timeline join_clips(const Scene& scene, double fps, const Limits& limits = {}, double gap = 0);

/// Whether the ranges say anything that a file with just the timeline does not.
bool needs_range_list(const Timeline& timeline);

}  // namespace rigmill
