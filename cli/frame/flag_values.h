#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/scene/transform.h"

// Reading the values of flags that hold more than a word or a plain number.
namespace rigmill::cli {

/// The items between commas or white space.
std::vector<std::string> list_items(std::string text);

/// The numbers on either side of the separator, if that is all the text holds.
std::optional<std::array<double, 2>> number_pair(std::string_view text, char separator);

/// A flag's value. Throws a usage Error if it is no number, or out of range.
double number_within(std::string_view flag, const std::string& text, double least, double most);

/// The numbers of a flag's value, which has as many as `form` has parts: three for "X,Y,Z". Throws
/// a usage Error otherwise.
std::vector<double> parse_numbers(std::string_view flag, std::string_view form,
                                  std::string_view text);

/// Likewise, for X,Y,Z.
Vec3 parse_vector(std::string_view flag, std::string_view text);

}  // namespace rigmill::cli
