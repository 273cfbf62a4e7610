#pragma once

#include <span>

#include "formats/common/format.h"
#include "lib/anim/range.h"

namespace rigmill::ranges {

/// For a format with one timeline: adds "NAME.ranges.txt" beside the output, a list of the clips
/// in frames that `split --ranges` reads back. Each range's `playback_fps` goes into it.
void add_range_list(const WriteJob& job, std::span<const Range> ranges);

}  // namespace rigmill::ranges
