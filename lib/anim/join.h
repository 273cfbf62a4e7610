#pragma once

#include <vector>

#include "lib/anim/range.h"
#include "lib/core/limits.h"
#include "lib/scene/scene.h"

namespace rigmill {

struct JoinOptions {
    /// With it, every key is at a whole frame. 0: natural_fps, and keys between frames stay there.
    double fps = 0;
    double gap = 0;  ///< Whole frames for which each clip's last pose is held before the next.
    Limits limits;
};

/// The inverse of split_clip: replaces the clips with one in which they lie end to end and a tick
/// is a frame. Returns where each lies. Throws an Error if there is no clip.
std::vector<Range> join_into_timeline(Scene& scene, const JoinOptions& options,
                                      Diagnostics& diagnostics);

}  // namespace rigmill
