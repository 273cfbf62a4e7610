#include "formats/obj/scanner.h"

#include <algorithm>
#include <bit>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::obj {
namespace {

bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

bool is_blank(char c) {
    return is_ascii(c) && c <= ' ' && !is_line_end(c);
}

const char* find_line_end(const char* text, const char* end) {
    // Eight characters at once, to the first that is below 14: a line end, or else mostly a tab.
    constexpr std::uint64_t ones = 0x0101010101010101;
    while (end - text >= 8) {
        const std::uint64_t bytes = word_at(text);
        const std::uint64_t low = (bytes - ones * ('\r' + 1)) & ~bytes & ones * 0x80;
        if (low == 0) {
            text += 8;
            continue;
        }
        text += std::countr_zero(low) / 8;
        if (is_line_end(*text)) return text;
        ++text;
    }
    return std::find_if(text, end, is_line_end);
}

/// What C libraries print for a value that is not finite, such as "-1.#IND00" or "nan(ind)".
bool spells_non_finite(std::string_view word) {
    word.remove_prefix(word.starts_with('-') || word.starts_with('+') ? 1 : 0);
    return word.starts_with("1.#") || starts_with_ignoring_case(word, "nan") ||
           starts_with_ignoring_case(word, "inf");
}

}  // namespace

void Scanner::fail_at_word(std::size_t offset, const char* rule, const char* expected) {
    constexpr std::size_t longest_shown = 40;
    next_ = begin_ + offset;
    std::size_t column = 1;
    for (const char* c = next_; c != begin_ && !is_line_end(c[-1]); --c) ++column;
    throw Error(rule, at_line(line_, column),
                fmt::format("expected {}, not '{}'", expected, word().substr(0, longest_shown)));
}

float Scanner::unusual_real(Diagnostics& diagnostics) {
    const std::size_t start = offset();
    while (!at_number_end()) ++next_;
    std::string text(begin_ + start, next_);
    if (spells_non_finite({begin_ + start, end_})) {
        word();
        diagnostics.warn("bad-number", at_line(line_), "a number that is not finite is read as 0");
        return 0;
    }
    const bool has_comma = text.find(',') != std::string::npos;
    std::ranges::replace(text, ',', '.');
    float value = 0;
    const char* text_end = text.data() + text.size();
    if (scan_any_real(text.data(), text_end, value) != text_end || !std::isfinite(value))
        fail_at_word(start, "bad-number", "a number");
    if (has_comma)
        diagnostics.warn("bad-number", at_line(line_), "a comma is read as a decimal point");
    return value;
}

bool Scanner::continues_line(const char* backslash) const {
    // In Shift-JIS the same byte can be the second half of a character.
    if (backslash != begin_ && !is_ascii(backslash[-1])) return false;
    const char* after = std::find_if_not(backslash + 1, end_, is_blank);
    return after == end_ || is_line_end(*after);
}

bool Scanner::more_after_unusual_blanks() {
    while (true) {
        next_ = std::find_if_not(next_, end_, is_blank);
        if (!at_continuation()) return !is_line_end(peek()) && peek() != '#';
        take_line();
        skip_empty_lines_before_number();
    }
}

bool Scanner::skip_empty_lines_before_number() {
    const char* text = std::find_if_not(next_, end_, is_blank_or_line_end);
    if (text == end_ || !(is_digit(*text) || *text == '-' || *text == '+' || *text == '.'))
        return false;
    while (find_line_end(next_, end_) < text) take_line();
    return true;
}

bool Scanner::digits_one_by_one(std::int64_t& value) {
    constexpr std::int64_t cap = 999'999'999'999;
    const char* start = next_;
    for (value = 0; is_digit(peek()); ++next_) value = std::min(cap, value * 10 + (*next_ - '0'));
    return next_ != start;
}

std::string_view Scanner::take_line() {
    const char* start = next_;
    next_ = find_line_end(next_, end_);
    const std::string_view text(start, static_cast<std::size_t>(next_ - start));
    skip('\r');
    skip('\n');
    ++line_;
    return text;
}

/// Takes a line as `text`, and tells whether the statement goes on. A comment never does: many end
/// in the name of a Windows folder.
bool Scanner::take_continued_line(std::string_view& text) {
    text = take_line();
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    if (!text.ends_with('\\') || !continues_line(&text.back()) ||
        text.find('#') != std::string_view::npos)
        return false;
    text.remove_suffix(1);
    skip_empty_lines_before_number();
    return true;
}

std::string Scanner::rest() {
    std::string joined;
    for (bool goes_on = true; goes_on;) {
        std::string_view text;
        goes_on = take_continued_line(text);
        text = trim(text);
        if (!joined.empty() && !text.empty()) joined += ' ';
        joined += text;
    }
    return joined;
}

void Scanner::skip_statement() {
    std::string_view ignored;
    while (take_continued_line(ignored)) {
    }
}

std::string_view name_in(std::string_view text) {
    for (std::size_t i = text.find('#'); i != std::string_view::npos; i = text.find('#', i + 1)) {
        const char next = i + 1 < text.size() ? text[i + 1] : ' ';
        // 3ds Max calls its materials "Material #25".
        if (i == 0 ? is_space(next) : is_space(text[i - 1]) && !is_digit(next))
            return trim(text.substr(0, i));
    }
    return text;
}

std::string on_one_line(std::string_view text) {
    std::string line(text);
    for (char& c : line)
        if (is_control(c) && c != '\t') c = '_';
    const bool after_ascii = line.size() < 2 || is_ascii(line[line.size() - 2]);
    if (line.ends_with('\\') && after_ascii) line.back() = '/';
    return line;
}

std::string as_one_word(std::string_view name, int codepage) {
    std::string word = to_utf8(trim(name), codepage);
    for (char& c : word)
        if (is_control(c) || c == ' ' || c == '#' || c == '\\') c = '_';
    return word;
}

}  // namespace rigmill::obj
