#include "formats/side/ranges/words.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/syntax/ini/profile.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

bool is_wide_digit(char16_t c) {
    return c >= 0xFF10 && c <= 0xFF19;
}

void add_plain_sign(std::u16string& text, char16_t c) {
    constexpr std::u16string_view invisible = u"\u00AD\u200B\u200E\u200F\u2060\uFEFF";
    constexpr std::u16string_view fancy =
        u"\u00A0\u202F\u205F\u3000\u2010\u2011\u2012\u2015\uFF0D\u3001\uFF0C\uFF0E\uFF1A\uFF1B"
        u"\uFF1D\uFF08\uFF09\u201C\u201D\u2022";
    constexpr std::u16string_view plain = u"    -----,,.:;=()\"\"*";
    if (const std::size_t at = fancy.find(c); at != std::u16string_view::npos)
        text += plain[at];
    else if (c >= 0x2000 && c <= 0x200A)
        text += u' ';
    else if (invisible.find(c) == std::u16string_view::npos)
        text += c;
}

}  // namespace

std::string with_plain_signs(std::string_view text) {
    if (std::ranges::all_of(text, is_ascii)) return std::string(text);
    std::string result;
    for (const std::string_view line : split_lines(text)) {
        // Beside plain numbers, a wide digit after a letter is part of a name.
        const bool has_plain_digits = std::ranges::any_of(line, is_digit);
        std::u16string units;
        for (const char16_t c : utf8_to_utf16(line)) {
            const bool is_in_name = has_plain_digits && !units.empty() && units.back() > u'@' &&
                                    units.back() != u'|' && units.back() != u'\uFF5E';
            add_plain_sign(units, is_wide_digit(c) && !is_in_name
                                      ? static_cast<char16_t>(c - 0xFF10 + u'0')
                                      : c);
        }
        result += utf16_to_utf8(units) + '\n';
    }
    return result;
}

bool is_one_of(std::string_view word, std::string_view words) {
    while (!words.empty()) {
        const std::string_view first = words.substr(0, words.find(' '));
        if (equals_ignoring_case(word, first)) return true;
        words.remove_prefix(std::min(words.size(), first.size() + 1));
    }
    return false;
}

bool has_one_of(std::string_view text, std::string_view words) {
    std::string letters(text);
    std::ranges::replace_if(
        letters, [](char c) { return !is_name_letter(c); }, ' ');
    return std::ranges::any_of(split_words(letters),
                               [&](std::string_view word) { return is_one_of(word, words); });
}

bool is_name_letter(char c) {
    return is_letter(c) || !is_ascii(c);
}

bool has_letters(std::string_view text) {
    return std::ranges::any_of(text, is_name_letter);
}

std::string_view unquoted(std::string_view text) {
    return ini::unquoted(trim(text));
}

std::string_view without_punctuation(std::string_view text) {
    constexpr std::string_view punctuation = " \t-=:;,.|\"'[]{}/*#>";
    const std::size_t start = text.find_first_not_of(punctuation);
    if (start == std::string_view::npos) return {};
    return text.substr(start, text.find_last_not_of(punctuation) - start + 1);
}

bool take_comment_leader(std::string_view& line) {
    if (starts_with_ignoring_case(line, "#define")) return false;
    for (const std::string_view leader : {"//", "/*", "--", "#", ";", "' ", "rem "}) {
        if (!starts_with_ignoring_case(line, leader)) continue;
        line = trim(line.substr(leader.size()));
        return true;
    }
    return false;
}

std::string quoted_line(std::string_view line) {
    constexpr std::size_t longest_quote = 60;
    line = trim(line);
    std::size_t cut = std::min(line.size(), longest_quote);
    while (cut < line.size() && (line[cut] & 0xC0) == 0x80) ++cut;
    std::string shown(line.substr(0, cut));
    std::ranges::replace(shown, '\t', ' ');
    return fmt::format("'{}{}'", shown, cut < line.size() ? "..." : "");
}

}  // namespace rigmill::ranges
