#pragma once

#include <vector>

#include "formats/side/ranges/words.h"
#include "lib/anim/range.h"

namespace rigmill::ranges {

/// Whether a line that gives no range was probably meant to: a slip, a missing end, a stray number.
bool resembles_a_range(std::string_view line);

/// Warns that the line of that number, from 1, is left out.
void warn_of_doubtful_line(Lines lines, std::size_t number, Diagnostics& diagnostics);

/// One note for all the lines of these numbers, which plainly hold no range.
void note_skipped_lines(Lines lines, const std::vector<std::size_t>& numbers,
                        Diagnostics& diagnostics);

}  // namespace rigmill::ranges
