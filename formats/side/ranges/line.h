#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "formats/side/ranges/numbers.h"
#include "lib/anim/range.h"

// What one line says, once its comment leader is off.
namespace rigmill::ranges {

/// The first range on it, if it holds one rather than prose with numbers.
std::optional<Range> range_on_line(std::string_view line);

/// All of them, as in "idle 0-30, walk 31-60". A range within a remark is none.
std::vector<Range> ranges_on_line(std::string_view line);

/// Which of the line's numbers starts the likeliest range, and what joins it to the next.
struct NumberPair {
    std::size_t at = 0;
    Joint joint = Joint::none;
};
NumberPair likeliest_pair(std::string_view line, const std::vector<Number>& numbers);

/// Whether it states a fact about the model or the list, such as a date, an address or a count.
bool states_a_fact(std::string_view line);

}  // namespace rigmill::ranges
