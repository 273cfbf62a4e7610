#pragma once

#include <string_view>
#include <vector>

namespace rigmill::ranges {

struct Number {
    double value;
    std::size_t start;
    std::size_t end;
};

/// What joins two numbers, from the surest sign of a range to the weakest.
enum class Joint { dash, cells, comma, blank, none };

/// Those that stand alone or before a unit: not the 2 of "anim2" or "2nd".
std::vector<Number> numbers_in(std::string_view line);

std::string_view text_between(std::string_view line, const Number& first, const Number& last);
Joint joint_between(std::string_view line, const Number& first, const Number& last);

/// The ASCII letters with which `text` starts.
std::string_view leading_letters(std::string_view text);

}  // namespace rigmill::ranges
