#pragma once

#include <vector>

#include "lib/core/limits.h"
#include "lib/scene/scene.h"

// Where the clips of one long timeline start and end, when no list says so.
namespace rigmill::cuts {

/// What chiefly speaks for a cut.
enum class Cue { start_of_timeline, gap_in_keys, held_pose, jump, return_to_pose };

struct FoundClip {
    std::size_t first = 0;  ///< In frames from 0, with both ends included.
    std::size_t last = 0;
    bool loops = false;
    Cue cue = Cue::start_of_timeline;  ///< For the cut before it.
    float certainty = 1;               ///< Of that cut, from 0.5 to 1.
};

/// At least one clip, in order. Frames that only lead from one clip to the next, or hold a pose
/// between them, are in none. Throws an Error if the clip has no track for anything in the scene.
std::vector<FoundClip> find_clips(const Scene& scene, const Clip& timeline, double ticks_per_frame,
                                  const Limits& limits = {});

}  // namespace rigmill::cuts
