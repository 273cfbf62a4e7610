#pragma once

#include <span>
#include <string>
#include <string_view>

// Small tools for the text of a list, which is UTF-8.
namespace rigmill::ranges {

using Lines = std::span<const std::string_view>;

/// With plain blanks, dashes and digits for those of word processors and of East Asian keyboards.
std::string with_plain_signs(std::string_view text);

/// Whether `word`, in any letter case, is among `words`, which are lower case with blanks between.
bool is_one_of(std::string_view word, std::string_view words);

/// Whether any run of letters in `text` is among `words`.
bool has_one_of(std::string_view text, std::string_view words);

/// A letter of any script.
bool is_name_letter(char c);
bool has_letters(std::string_view text);

/// Without blanks and quotes around it.
std::string_view unquoted(std::string_view text);

/// Without blanks, brackets and separators around it.
std::string_view without_punctuation(std::string_view text);

/// Takes off what starts a comment in any of the languages that lists get pasted into.
bool take_comment_leader(std::string_view& line);

/// In quotes for a message, and cut short if it is long.
std::string quoted_line(std::string_view line);

}  // namespace rigmill::ranges
