#pragma once

#include <string>
#include <string_view>

namespace rigmill::x {

/// Whether a text file can hold it as the name of an object, if the parser takes every byte above
/// 127 for a letter.
bool is_legal_but_for_script(std::string_view name);

/// `name` if it is legal, or else something like it, or else `fallback`. A letter of another script
/// is spelt by its number, as "u53F3", so that one name comes out alike in every file.
std::string legal_name(std::string_view name, std::string_view fallback);

/// Like legal_name, but the letters of every script stay.
std::string legal_name_in_any_script(std::string_view name, std::string_view fallback);

}  // namespace rigmill::x
