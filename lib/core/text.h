#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Helpers for ASCII text. None depends on the locale, and bytes above 127 pass through.
namespace rigmill {

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
constexpr bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}
constexpr bool is_ascii(char c) {
    return static_cast<unsigned char>(c) < 0x80;
}
constexpr bool is_control(char c) {
    return static_cast<unsigned char>(c) < ' ' || c == 0x7F;
}
constexpr char to_lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string to_lower(std::string_view text);
bool equals_ignoring_case(std::string_view a, std::string_view b);
bool starts_with_ignoring_case(std::string_view text, std::string_view prefix);
std::string_view trim(std::string_view text);

/// All before the last dot of a file's name, or all of it if it has none.
constexpr std::string_view without_extension(std::string_view name) {
    return name.substr(0, name.rfind('.'));
}

/// Lines without their ends, which may be LF, CRLF or CR.
std::vector<std::string_view> split_lines(std::string_view text);

/// The runs of characters between white space.
std::vector<std::string_view> split_words(std::string_view text);

std::string join(std::span<const std::string> parts, std::string_view separator);

/// For messages: "a, b, ...", with at most so many of the parts.
std::string join_first(std::span<const std::string> parts, std::size_t most);

/// "1 key", "2 keys". Give `plural` where adding an s is wrong.
std::string counted(std::size_t count, std::string_view noun, std::string_view plural = {});

/// The finite decimal number that is all of `text`, if it is one.
std::optional<double> parse_number(std::string_view text);

/// The candidate that `text` is probably a misspelling of, if any is near enough.
std::optional<std::string> nearest_match(std::string_view text,
                                         std::span<const std::string> candidates);

/// An Error's hint: "did you mean 'X'?" with the nearest match, or `otherwise` if there is none.
std::string spelling_hint(std::string_view text, std::span<const std::string> candidates,
                          std::string_view otherwise = {});

/// How many characters there are in UTF-8 text.
std::size_t character_count(std::string_view utf8);

}  // namespace rigmill
