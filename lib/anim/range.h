#pragma once

#include <optional>
#include <string>

#include "lib/core/diagnostic.h"
#include "lib/scene/clip.h"

namespace rigmill {

enum class RangeUnit { frames, ticks, seconds };

/// A named stretch of a timeline, with both ends included.
struct Range {
    std::string name;  ///< In UTF-8, as the user wrote it.
    double first = 0;
    double last = 0;  ///< Infinity for the end of the timeline.

    // What some lists say for themselves. Each overrides the option of the same meaning.
    std::optional<RangeUnit> unit;
    double timeline_fps = 0;  ///< The frames per second that `first` and `last` count in, or 0.
    bool close_loop = false;

    double playback_fps = 0;  ///< Frames per second to play the new clip at; 0 for the source's.
    bool reversed = false;
    Playback playback = Playback::unspecified;

    Location where;

    /// The list gave a length, and `last` is first + length - 1. In ticks or seconds, where a
    /// length counts the time between the ends, the range then ends 1 later.
    bool has_counted_end = false;
};

}  // namespace rigmill
