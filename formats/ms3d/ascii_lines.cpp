#include "formats/ms3d/ascii_lines.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "lib/core/text.h"

namespace rigmill::ms3d {

AsciiLines::AsciiLines(std::string_view text, Diagnostics& diagnostics)
    : diagnostics_(diagnostics), rest_(text) {
    find_next();
}

void AsciiLines::find_next() {
    for (next_ = {}; next_.empty() && !rest_.empty(); ++next_line_) {
        const std::size_t end = std::min(rest_.find_first_of("\r\n"), rest_.size());
        next_ = trim(rest_.substr(0, end));
        if (next_.starts_with("//")) next_ = {};
        rest_.remove_prefix(std::min(rest_.size(), end + (rest_.substr(end, 2) == "\r\n" ? 2 : 1)));
    }
}

void AsciiLines::open(std::string_view what) {
    if (!fields_.empty() && !fields_.starts_with("//"))
        diagnostics_.warn("wrong-count", where(),
                          fmt::format("the line of {} goes on; the rest is ignored", what_));
    if (at_end())
        throw Error("truncated", at_line(next_line_), fmt::format("the file ends before {}", what));
    what_ = what;
    fields_ = next_;
    line_ = next_line_;
    find_next();
}

std::optional<std::size_t> AsciiLines::titled_count(std::string_view title) {
    if (!starts_with_ignoring_case(next_, title)) return std::nullopt;
    open(title);
    fields_ = trim(fields_.substr(title.size()));
    return checked_count();
}

std::size_t AsciiLines::count(std::string_view what) {
    open(what);
    const std::size_t value = checked_count();
    if (!fields_.empty() && !fields_.starts_with("//"))
        throw Error("wrong-count", where(), fmt::format("expected {} alone on this line", what),
                    "the count before it may be too low");
    return value;
}

std::size_t AsciiLines::checked_count() {
    const int value = integer();
    if (value < 0) throw Error("wrong-count", where(), "a count is negative");
    return static_cast<std::size_t>(value);
}

std::string_view AsciiLines::quoted() {
    const std::size_t close = fields_.rfind('"');
    if (!fields_.starts_with('"') || close == 0)
        throw Error("syntax", where(), fmt::format("expected {} in quotes", what_));
    const std::string_view text = fields_.substr(1, close - 1);
    fields_ = trim(fields_.substr(close + 1));
    return text;
}

double AsciiLines::number() {
    std::string word(fields_.substr(0, fields_.find_first_of(" \t")));
    fields_ = trim(fields_.substr(word.size()));
    if (word.empty())
        throw Error("wrong-count", where(), fmt::format("there are too few numbers for {}", what_));
    std::ranges::replace(word, ',', '.');
    const std::optional<double> value = parse_number(word);
    if (value && std::abs(*value) <= std::numeric_limits<float>::max()) return *value;
    const std::string lower = to_lower(word);
    if (lower.find("1.#") == std::string::npos && lower.find("nan") == std::string::npos)
        throw Error("bad-number", where(),
                    fmt::format("expected a number in {}, not '{}'", what_, word.substr(0, 40)));
    diagnostics_.warn("not-finite", where(), "a number is infinite or NaN, and is taken as 0");
    return 0;
}

float AsciiLines::real() {
    return static_cast<float>(number());
}

int AsciiLines::integer() {
    const double value = number();
    if (value != std::floor(value) || std::abs(value) > std::numeric_limits<int>::max())
        throw Error("bad-number", where(),
                    fmt::format("expected a whole number in {}, not {}", what_, value));
    return static_cast<int>(value);
}

int AsciiLines::index(std::size_t count, std::string_view of_what, bool may_be_none) {
    const int value = integer();
    if (value < 0 ? !may_be_none : static_cast<std::size_t>(value) >= count)
        throw Error("bad-index", where(),
                    fmt::format("there is no {} {}: there can be {}, counted from 0", of_what,
                                value, count));
    return value;
}

}  // namespace rigmill::ms3d
