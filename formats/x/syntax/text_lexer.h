#pragma once

#include "formats/x/locator.h"
#include "formats/x/syntax/lexer.h"
#include "lib/core/mapped_file.h"

namespace rigmill::x {

/// Habits that cannot be told from the text beforehand, and are tried when the usual way fails.
struct Dialect {
    bool shift_jis = false;  ///< The second byte of a character in a name may look like a brace.
    bool decimal_commas = false;
    bool titled = false;   ///< The header's line goes on with words, which Assimp skips.
    bool surplus = false;  ///< An array may go on past its count, as its separators show.
    bool tidy = false;     ///< Long runs of values fit their templates, so any core may read them.
};

class TextLexer final : public Lexer {
public:
    /// The body starts at `start`. What stricter parsers refuse goes to `strictness`.
    TextLexer(std::string_view text, std::size_t start, const Flavour& flavour, Dialect dialect,
              const Locator& locate, const Limits& limits, Diagnostics& strictness);

    Token next(Place place) override;
    std::optional<Guid> take_guid() override;
    void read_values(const Template& type, Values& values) override;
    bool put_off_values(const TemplatePtr& type, const std::shared_ptr<Values>& values) override;
    void read_loose_values(Values& values) override;
    bool may_have_surplus() const override { return dialect_.surplus; }
    bool read_values_by_separators(const Template& type, Values& values) override;
    std::size_t offset() const override { return static_cast<std::size_t>(at_ - begin_); }
    void rewind(std::size_t offset) override;

    /// Reads all that was put off, side by side. Throws an Error if the text is not tidy.
    void read_put_off_values();

private:
    struct PutOff {
        TemplatePtr type;
        std::shared_ptr<Values> values;
        const char* start;
        const char* end;  ///< Of the last separator and the blanks after it.
    };

    class ValueReader;
    class SeparatedReader;

    void count_string_or_comment();
    bool skip_comment();
    void skip_block_comment();
    void skip_blanks(Place place = Place::between_objects);
    std::string_view take_word(Place place);
    std::string take_separators();
    void finish_value();
    void release_passed_text(const char* up_to) {
        constexpr std::ptrdiff_t worth_a_call = 1 << 21;
        if (up_to - released_ >= worth_a_call)
            release_pages({std::exchange(released_, up_to), up_to});
    }
    void read_alone(const PutOff& run, Diagnostics& strictness) const;
    void skip_unusual_gap();

    std::optional<double> take_number();
    double take_unusual_number(ValueKind wanted);
    void take_string(Values& values);

    [[noreturn]] void fail_expecting(std::string_view wanted);
    void report_lax(const char* rule, const char* where, const char* message);

    const char* begin_;
    const char* at_;
    const char* end_;
    const char* released_;  ///< The memory of the text up to here was given back.
    bool wide_floats_;
    Dialect dialect_;
    const Locator& locate_;
    const Limits& limits_;
    Diagnostics& strictness_;
    std::uint64_t strings_and_comments_ = 0;
    std::vector<char> plain_blocks_;  ///< Which parts of the text can hold only values.
    std::vector<PutOff> put_off_;
};

}  // namespace rigmill::x
