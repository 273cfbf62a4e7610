#pragma once

#include "formats/x/locator.h"
#include "formats/x/syntax/lexer.h"

namespace rigmill::x {

/// Habits that cannot be told from the text beforehand, and are tried when the usual way fails.
struct Dialect {
    bool shift_jis = false;  ///< The second byte of a character in a name may look like a brace.
    bool decimal_commas = false;
    bool titled = false;   ///< The header's line goes on with words, which Assimp skips.
    bool surplus = false;  ///< An array may go on past its count, as its separators show.
};

class TextLexer final : public Lexer {
public:
    /// The body starts at `start`. What stricter parsers refuse goes to `strictness`.
    TextLexer(std::string_view text, std::size_t start, const Flavour& flavour, Dialect dialect,
              const Locator& locate, const Limits& limits, Diagnostics& strictness);

    Token next(Place place) override;
    std::optional<Guid> take_guid() override;
    void read_values(const Template& type, Values& values) override;
    void read_loose_values(Values& values) override;
    bool may_have_surplus() const override { return dialect_.surplus; }
    bool read_values_by_separators(const Template& type, Values& values) override;
    std::size_t offset() const override { return static_cast<std::size_t>(at_ - begin_); }
    void rewind(std::size_t offset) override;

private:
    class ValueReader;
    class SeparatedReader;

    void count_string_or_comment();
    bool skip_comment();
    void skip_block_comment();
    void skip_blanks(Place place = Place::between_objects);
    std::string_view take_word(Place place);
    std::string take_separators();
    void finish_value();
    void skip_unusual_gap();

    std::optional<double> take_number();
    double take_unusual_number(ValueKind wanted);
    void take_string(Values& values);

    [[noreturn]] void fail_expecting(std::string_view wanted);
    void report_lax(const char* rule, const char* where, const char* message);

    const char* begin_;
    const char* at_;
    const char* end_;
    bool wide_floats_;
    Dialect dialect_;
    const Locator& locate_;
    const Limits& limits_;
    Diagnostics& strictness_;
    std::uint64_t strings_and_comments_ = 0;
};

}  // namespace rigmill::x
