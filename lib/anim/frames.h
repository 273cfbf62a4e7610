#pragma once

#include <optional>

#include "lib/scene/clip.h"

// What a clip's ticks say about frames, where its file does not.
namespace rigmill {

/// Whether the rate is only assumed, and keys lie so close together by it that the ticks must be
/// frame numbers.
bool has_unlabelled_frame_numbers(const Clip& clip);

/// The ticks in a frame: the clip's own figure, or else the divisor of its ticks if that is 1 in
/// ticks that are evidently frame numbers or gives a usual frame rate.
std::optional<double> evident_frame_length(const Clip& clip);

/// The clip's tick rate. But where its ticks count frames at a rate that is only assumed, `fps`
/// says what that rate is, unless it is 0.
double tick_rate_given_fps(const Clip& clip, double fps);

/// How many whole frames of so many ticks the clip has, counting the one at tick 0.
double whole_frames(const Clip& clip, double ticks_per_frame);

}  // namespace rigmill
