#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

#include "lib/core/diagnostic.h"
#include "lib/core/number_text.h"

namespace rigmill::obj {

/// A cursor over the statements of an OBJ or MTL file. A statement is a line, or several joined by
/// backslashes, and a line may end in LF, CRLF or CR. What runs for every number is inline.
class Scanner {
public:
    explicit Scanner(std::string_view text, std::size_t first_line = 1)
        : begin_(text.data()), next_(begin_), end_(begin_ + text.size()), line_(first_line) {}

    bool at_end() const { return next_ == end_; }
    std::size_t offset() const { return static_cast<std::size_t>(next_ - begin_); }
    std::size_t line() const { return line_; }

    std::string_view unread() const { return {next_, end_}; }

    /// Moves on to the next line, which starts there.
    void start_line_at(const char* start) {
        next_ = start;
        ++line_;
    }

    /// Skips blanks, and tells whether the statement goes on with more than a comment.
    bool more() {
        skip(' ');
        const char c = peek();
        return c != '\n' && ((c > '#' && c != '\\') || more_after_unusual_blanks());
    }

    bool skip(char c) {
        if (next_ == end_ || *next_ != c) return false;
        ++next_;
        return true;
    }

    bool at_word_end() const { return is_blank_or_line_end(peek()) || at_continuation(); }
    bool at_number_end() const { return at_word_end() || peek() == '#'; }

    std::string_view word() {
        const char* start = next_;
        while (!at_word_end()) ++next_;
        return {start, static_cast<std::size_t>(next_ - start)};
    }

    /// Reads a finite number. What exporters are known to get wrong is repaired with a warning.
    [[gnu::always_inline]] float real(Diagnostics& diagnostics) {
        float value = 0;
        const char* after = scan_real(next_, end_, value);
        if (!after || after == end_ || !is_blank_or_line_end(*after) || !std::isfinite(value))
            return unusual_real(diagnostics);
        next_ = after;
        return value;
    }

    /// Reads the digits at the cursor, if there are any. A huge value is capped.
    [[gnu::always_inline]] bool digits(std::int64_t& value) {
        if (end_ - next_ < 8) return digits_one_by_one(value);
        std::uint32_t number = 0;
        const int count = scan_digits(word_at(next_), number);
        if (count == 0 || count == 8) return digits_one_by_one(value);
        value = number;
        next_ += count;
        return true;
    }

    /// All that is left of the statement, with any comment. Moves on to the next.
    std::string rest();
    void skip_statement();

    /// Moves on to the next line, even if this one ends in a backslash.
    void skip_line() {
        if (skip('\n'))
            ++line_;
        else
            take_line();
    }

    /// At the start of a line, moves on to the next that is not empty if that starts with a number,
    /// which no statement does. Tells whether it does.
    bool skip_empty_lines_before_number();

    /// Throws an Error about the word at `offset`, which is on the current line.
    [[noreturn]] void fail_at_word(std::size_t offset, const char* rule, const char* expected);

private:
    static bool is_blank_or_line_end(char c) { return static_cast<unsigned char>(c) <= ' '; }
    char peek() const { return next_ != end_ ? *next_ : '\n'; }
    bool at_continuation() const { return peek() == '\\' && continues_line(next_); }

    bool continues_line(const char* backslash) const;
    bool more_after_unusual_blanks();
    float unusual_real(Diagnostics& diagnostics);
    bool digits_one_by_one(std::int64_t& value);
    std::string_view take_line();
    bool take_continued_line(std::string_view& text);

    const char* begin_;
    const char* next_;
    const char* end_;
    std::size_t line_;
};

/// The name or path in the rest of a statement, without a comment after it.
std::string_view name_in(std::string_view text);

/// `text` without what would end its line early or join the next one to it.
std::string on_one_line(std::string_view text);

/// A name in UTF-8 as one word, which is all that some readers take.
std::string as_one_word(std::string_view name, int codepage);

}  // namespace rigmill::obj
