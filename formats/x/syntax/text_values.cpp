// The part of TextLexer that reads values.
#include <algorithm>
#include <cmath>
#include <limits>

#include "formats/x/syntax/text_lexer.h"
#include "formats/x/syntax/usual_numbers.h"
#include "formats/x/syntax/walk.h"
#include "lib/core/number_text.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

bool ends_number(const char* at, const char* end) {
    return at == end || !(is_letter(*at) || is_digit(*at) || *at == '_' || *at == '.');
}

bool fits_integer(double value) {
    return value == std::floor(value) && value >= -0x1p31 && value < 0x1p32;
}

std::uint32_t wrapped(double value) {
    return static_cast<std::uint32_t>(static_cast<std::int64_t>(value));
}

/// Reads what follows "1." in MSVC's 1.#QNAN0, -1.#IND00 and 1.#INF00, if that is what follows.
const char* scan_msvc_suffix(const char* at, const char* end, double& value) {
    const std::string_view rest(at, end);
    if (starts_with_ignoring_case(rest, "#INF"))
        value = std::copysign(std::numeric_limits<double>::infinity(), value);
    else if (starts_with_ignoring_case(rest, "#IND") || starts_with_ignoring_case(rest, "#QNAN") ||
             starts_with_ignoring_case(rest, "#SNAN"))
        value = std::copysign(std::numeric_limits<double>::quiet_NaN(), value);
    else
        return at;
    return std::find_if(at + 1, end,
                        [](char c) { return !is_letter(c) && !is_digit(c) && c != '+'; });
}

std::string unescaped(std::string_view spelling) {
    std::string text;
    for (std::size_t i = 0; i < spelling.size(); ++i) {
        text += spelling[i];
        if (spelling.substr(i, 2) == "\\\\") ++i;
    }
    return text;
}

}  // namespace

[[gnu::noinline]] void TextLexer::finish_value() {
    if (const char* next = after_usual_gap(at_, end_))
        at_ = next;
    else
        skip_unusual_gap();
}

class TextLexer::ValueReader {
public:
    ValueReader(TextLexer& lexer, Values& values, bool exact)
        : lexer_(lexer), values_(values), exact_(exact) {}

    [[gnu::flatten]] std::uint32_t size() {
        read_numbers(values_.integers, 1);
        return values_.integers.back();
    }

    [[gnu::flatten]] void run(ValueKind kind, std::uint64_t count) {
        if (kind == ValueKind::integer) {
            read_run(values_.integers, count);
        } else if (kind == ValueKind::string) {
            for (; count > 0; --count) string();
        } else if (exact_) {
            for (; count > 0; --count) exact_real();
        } else {
            read_run(values_.reals, count);
        }
    }

    void integer_lists(std::uint64_t count) {
        const auto take_usual = [&](std::uint64_t most) {
            return take_usual_lists(lexer_.at_, lexer_.end_, most, values_.integers);
        };
        read_elements(count, take_usual, [&] { run(ValueKind::integer, size()); });
    }

    void keys(std::uint64_t count) {
        const auto take_usual = [&](std::uint64_t most) -> std::uint64_t {
            if (exact_ || most == 1) return 0;
            return take_usual_keys(lexer_.at_, lexer_.end_, most, values_.integers, values_.reals);
        };
        read_elements(count, take_usual, [&] { walk_key(*this); });
    }

    template <class Walk>
    void expect(std::uint64_t count, Walk&& walk) {
        reserve_like_first(values_, count, most_values(), walk);
    }

private:
    static constexpr std::uint64_t batch = 1 << 14;  ///< After which passed text is let go of.

    /// A value and its separator take at least two characters.
    std::size_t most_values() const {
        return static_cast<std::size_t>(lexer_.end_ - lexer_.at_) / 2;
    }

    template <class TakeUsual, class ReadOne>
    void read_elements(std::uint64_t count, TakeUsual take_usual, ReadOne read_one) {
        while (count > 0) {
            const std::uint64_t some = std::min(count, batch);
            const std::uint64_t taken = take_usual(some);
            if (taken < some) read_one();
            count -= std::min(taken + 1, some);
            lexer_.release_passed_text(lexer_.at_);
        }
    }

    template <class T>
    [[gnu::always_inline]] void read_run(std::vector<T>& array, std::uint64_t count) {
        if (count > array.capacity())
            array.reserve(array.size() + std::min<std::uint64_t>(count, most_values()));
        for (; count > batch; count -= batch) {
            read_numbers(array, batch);
            lexer_.release_passed_text(lexer_.at_);
        }
        read_numbers(array, count);
        lexer_.release_passed_text(lexer_.at_);
    }

    template <class T>
    [[gnu::always_inline]] void read_numbers(std::vector<T>& array, std::uint64_t count) {
        while ((count -= take_usual_numbers(lexer_.at_, lexer_.end_, count, array)) > 0) {
            array.push_back(unusual(T()));
            lexer_.finish_value();
            --count;
        }
    }

    [[gnu::noinline]] std::uint32_t unusual(std::uint32_t /*kind*/) {
        return wrapped(lexer_.take_unusual_number(ValueKind::integer));
    }

    [[gnu::noinline]] float unusual(float /*kind*/) {
        float value = 0;
        const char* plain_end = scan_any_real(lexer_.at_, lexer_.end_, value);
        const double wide = lexer_.take_unusual_number(ValueKind::real);
        // Rounding the double would round twice.
        return plain_end == lexer_.at_ ? value : static_cast<float>(wide);
    }

    [[gnu::noinline]] void exact_real() {
        values_.exact_reals.push_back(lexer_.take_unusual_number(ValueKind::real));
        values_.reals.push_back(static_cast<float>(values_.exact_reals.back()));
        lexer_.finish_value();
    }

    [[gnu::noinline]] void string() {
        if (lexer_.at_ == lexer_.end_ || *lexer_.at_ != '"') lexer_.fail_expecting("a string");
        lexer_.take_string(values_);
        lexer_.finish_value();
    }

    TextLexer& lexer_;
    Values& values_;
    bool exact_;
};

void TextLexer::read_values(const Template& type, Values& values) {
    take_separators();
    ValueReader reader(*this, values, wide_floats_ || type.has_doubles || dialect_.decimal_commas);
    walk_values(type, reader);
}

void TextLexer::read_loose_values(Values& values) {
    for (take_separators(); at_ != end_; values.loose += take_separators()) {
        if (*at_ == '"') {
            take_string(values);
            values.loose += static_cast<char>(ValueKind::string);
            continue;
        }
        const char* start = at_;
        const std::optional<double> number = take_number();
        if (!number) return;
        if (fits_integer(*number) && std::all_of(start + 1, at_, is_digit)) {
            values.integers.push_back(wrapped(*number));
            values.loose +=
                *number < 0 ? Values::negative_integer : static_cast<char>(ValueKind::integer);
        } else {
            add_loose_real(values, *number);
        }
    }
}

std::optional<double> TextLexer::take_number() {
    double value = 0;
    const char* after = scan_any_real(at_, end_, value);
    if (after == nullptr) return std::nullopt;
    if (after[-1] == '.') after = scan_msvc_suffix(after, end_, value);
    if (!ends_number(after, end_)) return std::nullopt;
    at_ = after;
    return value;
}

double TextLexer::take_unusual_number(ValueKind wanted) {
    const char* start = at_;
    std::optional<double> value = take_number();
    if (!value || (wanted == ValueKind::integer && !fits_integer(*value))) {
        at_ = start;
        fail_expecting(wanted == ValueKind::integer ? "a whole number" : "a number");
    }
    if (dialect_.decimal_commas && wanted == ValueKind::real && end_ - at_ > 1 && *at_ == ',' &&
        is_digit(at_[1]) && std::all_of(start + 1, at_, is_digit)) {
        const char* decimals = at_ + 1;
        at_ = std::find_if_not(decimals, end_, is_digit);
        report_lax("x-number", start, "Microsoft's parser takes no decimal comma");
        return parse_number(std::string(start, decimals - 1) + '.' + std::string(decimals, at_))
            .value_or(0);
    }
    return *value;
}

void TextLexer::take_string(Values& values) {
    const char* close = std::find(at_ + 1, end_, '"');
    if (close == end_) throw Error("truncated", locate_(offset()), "the file ends within a string");
    count_string_or_comment();
    values.strings.push_back(unescaped(values.spellings.emplace_back(at_ + 1, close)));
    at_ = close + 1;
}

}  // namespace rigmill::x
