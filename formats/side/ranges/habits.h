#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/side/ranges/words.h"
#include "lib/anim/range.h"

// What no line shows alone, but the list as a whole does.
namespace rigmill::ranges {

/// Takes off a first column that only counts the rows.
void drop_row_numbers(std::vector<std::string>& lines);

/// If any line has a comma that can only be a decimal one, as in "1,5-2,5", all such commas
/// become points.
void settle_decimal_commas(std::vector<std::string>& lines);

/// Whether a comma between digits could as well be a decimal one, as in "walk 0-1,5".
bool has_doubtful_comma(std::string_view line);

/// Whether `range`, which comes before or after all `others`, describes them instead of being one.
bool is_title(const Range& range, std::span<const Range> others, Lines lines);

}  // namespace rigmill::ranges
