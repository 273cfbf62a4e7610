#include "cli/lint/values.h"

#include <algorithm>

#include <fmt/core.h>

#include "cli/lint/outline.h"
#include "formats/side/act/write.h"
#include "formats/syntax/ini/profile.h"
#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Where the quotes that a value starts with end. In `"say "hi"; ok"` they are the outer ones, and
/// in `"walk" ; not "run"` the first two.
std::size_t closing_quote(std::string_view value) {
    if (!value.starts_with('"') && !value.starts_with('\'')) return nowhere;
    const std::size_t first = value.find(value.front(), 1);
    if (first == nowhere || value.back() != value.front()) return first;
    const std::string_view rest = trim(value.substr(first + 1));
    const bool comment_follows =
        rest.starts_with(';') || rest.starts_with("//") || rest.starts_with("# ");
    return comment_follows && std::ranges::count(rest, value.front()) % 2 == 0 ? first
                                                                               : value.size() - 1;
}

/// Where the author seems to have begun a comment. Text in quotes has none.
std::size_t comment_start(std::string_view value) {
    const std::size_t close = closing_quote(value);
    for (std::size_t i = close == nowhere ? 0 : close; i < value.size(); ++i) {
        const std::string_view rest = value.substr(i);
        const bool after_blank = i > 0 && is_space(value[i - 1]);
        if (rest.starts_with(';') ||
            (after_blank && (rest.starts_with("//") || rest.starts_with("# "))))
            return i;
    }
    return nowhere;
}

/// What follows a number, without any comment: after a number those are harmless.
std::string_view without_comment(std::string_view text) {
    return trim(text.substr(0, std::min(text.find_first_of(";#"), text.find("//"))));
}

bool only_zero_decimals(std::string_view rest) {
    return (rest.starts_with('.') || rest.starts_with(',')) &&
           rest.find_first_not_of('0', 1) == nowhere && rest != ",000";
}

bool is_harmless_after_real(std::string_view rest) {
    return rest.empty() || rest == "f" || rest == "F" || only_zero_decimals(rest);
}

/// The comma in "0,3", as an edit. "1,250" gets none, since it may be over a thousand.
std::vector<ini::Edit> decimal_comma_fix(std::string_view text) {
    const std::size_t comma = text.find(',');
    if (comma == nowhere || text.find('.') != nowhere) return {};
    const std::string_view whole = text.substr(0, comma);
    const std::string_view decimals = text.substr(comma + 1);
    if (!parse_number(fmt::format("{}.{}", whole, decimals)) ||
        (decimals.size() == 3 && parse_number(whole) != 0.0))
        return {};
    return {{text.substr(comma, 1), "."}};
}

}  // namespace

Text check_text(IniReport& report, Spot value, std::size_t longest) {
    const ini::Document& document = report.document();
    Text text{.spot = value};
    if (const std::size_t start = comment_start(value.part); start != nowhere) {
        const std::string_view comment = value.part.substr(start);
        const bool is_set_apart = start > 0 && is_space(value.part[start - 1]);
        const bool is_bare_semicolon = comment == ";";
        std::vector<ini::Edit> fix;
        if (is_set_apart) fix = lift_comment(document, *value.line, comment);
        if (is_bare_semicolon) fix = {{comment, ""}};
        report.add("inline-comment", {value.line, comment},
                   fmt::format("this is no comment: the game reads the value as '{}'",
                               document.decode(ini::unquoted(value.part))),
                   "put comments on a line of their own, after ';'", std::move(fix));
        text.spot.part = trim(value.part.substr(0, start));
        text.is_reported = true;
    }
    const std::string_view meant = ini::unquoted(text.spot.part);
    const std::string_view kept = ini::cut_to(meant, longest, document.storage());
    if (kept.size() < meant.size()) {
        report.add(
            "name-too-long", {value.line, meant.substr(kept.size())},
            fmt::format("the game keeps only the first {} characters of this value", longest));
        text.is_reported = true;
    }
    text.value = document.decode(meant);
    return text;
}

std::optional<std::size_t> check_word(IniReport& report, Spot value, act::Words words) {
    const Text text = check_text(report, value);
    if (text.value.empty()) return 0;
    if (const auto found = act::find_word(words, text.value)) return found;

    const std::vector<std::string> choices(words.begin(), words.end());
    const auto close = nearest_match(text.value, choices);
    std::vector<ini::Edit> fix;
    if (close && letters_of(*close) == letters_of(text.value) &&
        std::ranges::none_of(text.value, is_digit))
        fix = {{text.spot.part, *close}};
    report.add(
        "bad-enum", text.spot,
        fmt::format("'{}' is no mode; the game takes it as {}", text.value, words.front()),
        close ? fmt::format("did you mean '{}'?", *close) : "the modes are " + join(choices, ", "),
        std::move(fix));
    return close ? act::find_word(words, *close) : std::nullopt;
}

std::optional<double> check_real(IniReport& report, Spot value) {
    const std::string_view text = without_comment(ini::unquoted(value.part));
    const auto scanned = ini::scan_number(text);
    if (scanned && is_harmless_after_real(scanned->rest)) return scanned->value;

    std::vector<ini::Edit> fix = decimal_comma_fix(text);
    const std::string shown = report.document().decode(text);
    const char* hint = shown.find(',') == nowhere ? "" : "write decimals with a point";
    report.add(
        "bad-number", value,
        scanned
            ? fmt::format("the game reads '{}' as {}", shown, act::real_text(scanned->value))
            : fmt::format("'{}' is no number; the game is left with an uninitialised value", shown),
        hint, std::move(fix));
    return std::nullopt;
}

std::optional<Index> check_count(IniReport& report, Spot value, std::string_view rule,
                                 std::string_view consequence) {
    const std::string_view text = without_comment(ini::unquoted(value.part));
    if (text.empty()) return 0;
    const std::string shown = report.document().decode(text);
    const auto scanned = ini::scan_integer(text);
    if (!scanned) {
        report.add(
            rule, value,
            fmt::format("'{}' is no number; the game reads it as 0 and {}", shown, consequence));
        return std::nullopt;
    }
    const bool wraps = parse_number(text).value_or(scanned->value) != scanned->value;
    if (wraps || !(scanned->rest.empty() || only_zero_decimals(scanned->rest)))
        report.add("bad-number", value,
                   fmt::format("the game reads '{}' as {}", shown, scanned->value));
    else if (scanned->value < 0)
        report.add("bad-number", value,
                   fmt::format("a count cannot be negative; at best the game {}", consequence));
    else
        return scanned->value;
    return std::nullopt;
}

}  // namespace rigmill::lint
