#pragma once

#include <span>
#include <string>
#include <string_view>

#include "lib/anim/range.h"
#include "lib/core/encoding.h"

namespace rigmill::ranges {

/// How rigmill's own lists start, and the comment in them that says what a frame is.
constexpr std::string_view own_heading = "# rigmill range list, version ";
constexpr std::string_view frame_rate_comment = "# frames a second on the timeline: ";

/// A list in frames that read_range_list reads back. `timeline_fps` is 0 if the model shows it.
/// `codepage` is for names that are not UTF-8.
std::string print_range_list(std::span<const Range> ranges, double timeline_fps = 0,
                             int codepage = western_codepage);

}  // namespace rigmill::ranges
