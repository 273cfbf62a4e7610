#pragma once

#include "lib/anim/uv_motion.h"
#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"

// When a moving texture shows what. The rest of lib/uv turns that into keys.
namespace rigmill::uv {

/// The shortest stretch of a motion after which the picture is as it was.
struct Loop {
    double seconds = 1;
    Vec2 shift{0};   ///< Whole repeats of the image.
    float turn = 0;  ///< About the middle of the image: none, or a full one either way.

    /// Where a map that rests at `start` is after so many loops.
    UvPlacement after(const UvPlacement& start, double loops) const;
};

/// `rate` is added to the UVs each second, and is not zero. The image repeats every `period`, which
/// is 2 if it is mirrored. If no short loop fits both axes, the slower one is changed, with a note.
Loop scrolling(const Vec2& rate, float period, Diagnostics& diagnostics);

/// Clockwise, for positive degrees a second.
Loop spinning(double degrees);

/// How a loop fills a clip.
struct Run {
    double last_tick = 0;
    double loops = 1;
};

/// A clip without keys takes one loop. Any other keeps its length, and takes a whole number of
/// loops if that changes their speed by at most an eighth.
Run run_through(const Clip& clip, const Loop& loop, Diagnostics& diagnostics);

/// Which of a loop's `count` frames shows from which tick on. A last key ends the run.
Channel<Index> frame_steps(const Run& run, Index count, const Limits& limits);

}  // namespace rigmill::uv
