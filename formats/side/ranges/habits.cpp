#include "formats/side/ranges/habits.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "formats/side/ranges/labels.h"
#include "formats/side/ranges/line.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

struct NumberedRow {
    std::size_t line;
    double number;
    std::string_view rest;
    std::string name;
};

/// If the line starts with a whole number, and what follows is a range by itself.
std::optional<NumberedRow> as_numbered_row(std::string_view line, std::size_t index) {
    const std::vector<Number> numbers = numbers_in(line);
    if (numbers.size() < 3 || has_letters(line.substr(0, numbers[0].start)) ||
        numbers[0].value != std::floor(numbers[0].value) ||
        (joint_between(line, numbers[0], numbers[1]) == Joint::dash &&
         joint_between(line, numbers[1], numbers[2]) != Joint::dash))
        return std::nullopt;
    const std::size_t start = line.find_first_not_of(" \t,;|:.)]-=\"", numbers[0].end);
    const std::optional<Range> range = range_on_line(line.substr(start));
    if (!range) return std::nullopt;
    return NumberedRow{index, numbers[0].value, line.substr(start), range->name};
}

enum class Commas { plain, doubtful, decimal };

Commas commas_on(std::string_view line) {
    const std::vector<Number> numbers = numbers_in(line);
    if (numbers.size() < 2 || numbers.size() > 4) return Commas::plain;
    std::size_t commas = 0;
    std::size_t joints = 0;
    bool has_cells = false;
    bool may_mark_thousands = false;
    for (std::size_t i = 1; i < numbers.size(); ++i) {
        const std::string_view gap = text_between(line, numbers[i - 1], numbers[i]);
        if (gap == ",") {
            ++commas;
            may_mark_thousands |=
                numbers[i].end - numbers[i].start == 3 && numbers[i - 1].value > 0;
        } else if (gap.find(',') == std::string_view::npos &&
                   joint_between(line, numbers[i - 1], numbers[i]) != Joint::none) {
            ++joints;
            has_cells = gap.find_first_of(";\t|") != std::string_view::npos;
        }
    }
    if (commas == 0 || joints > 1 || commas + joints + 1 != numbers.size() ||
        static_cast<std::size_t>(std::ranges::count(line, ',')) != commas || commas > joints + 1 ||
        (commas == 2 && text_between(line, numbers[1], numbers[2]) == ","))
        return Commas::plain;
    const std::string_view after = leading_letters(trim(line.substr(numbers.back().end)));
    const bool has_seconds = unit_named(after) == Unit::seconds;
    if (joints == 0) return has_seconds ? Commas::doubtful : Commas::plain;
    if (may_mark_thousands && !has_seconds) return Commas::doubtful;
    return commas == 2 || has_seconds || has_cells ? Commas::decimal : Commas::doubtful;
}

std::string_view line_of(const Range& range, Lines lines) {
    return trim(lines[range.where.line - 1]);
}

bool is_underlined(const Range& range, Lines lines) {
    const std::string_view below =
        range.where.line < lines.size() ? trim(lines[range.where.line]) : "";
    return below.size() > 2 && below.find_first_not_of("=-_*~") == std::string_view::npos;
}

bool opens_a_paragraph_alone(const Range& range, Lines lines) {
    const std::size_t line = range.where.line;
    return line + 1 < lines.size() && trim(lines[line]).empty() &&
           (line == 1 || !range_on_line(lines[line - 2]));
}

bool has_loose_numbers(const Range& range, Lines lines) {
    const std::string_view line = line_of(range, lines);
    const Joint joint = likeliest_pair(line, numbers_in(line)).joint;
    return joint == Joint::blank || joint == Joint::comma;
}

/// A way in which a title may be written unlike every range.
struct TitleSign {
    bool (*shows)(const Range& range, Lines lines);
    bool is_strong = false;  ///< The title need only overlap a range, and not cover them all.
    std::size_t least_others = 1;
};

constexpr TitleSign title_signs[] = {
    {is_underlined, true},
    {[](const Range& r, Lines) { return has_one_of(r.name, "animations anims clips ranges"); },
     true},
    {has_loose_numbers, true, 2},
    {[](const Range& r, Lines lines) {
        return has_one_of(
            line_of(r, lines),
            "frame frames list timeline model pack character x fbx ms3d b3d md2 glb gltf");
    }},
    {[](const Range& r, Lines lines) { return !is_digit(line_of(r, lines)[0]); }},
    {[](const Range& r, Lines lines) { return line_of(r, lines).ends_with(':'); }},
    {[](const Range& r, Lines lines) { return line_of(r, lines).ends_with(')'); }},
    {[](const Range& r, Lines) { return r.name != to_lower(r.name); }, false, 2},
    {opens_a_paragraph_alone, false, 2},
};

}  // namespace

void drop_row_numbers(std::vector<std::string>& lines) {
    std::vector<NumberedRow> rows;
    std::size_t other_ranges = 0;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (std::optional<NumberedRow> row = as_numbered_row(lines[i], i))
            rows.push_back(std::move(*row));
        else if (!rows.empty() && range_on_line(lines[i]))
            ++other_ranges;
    }
    if (rows.size() <= 2 * other_ranges) return;

    // Before a name, numbers may skip. Before further numbers, only an unbroken count is plain.
    std::set<std::string> names;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const double step = i == 0 ? 1 : rows[i].number - rows[i - 1].number;
        const bool name_follows = !is_digit(rows[i].rest[0]);
        if (name_follows ? step < 1 : step != 1 || rows.size() == 1) return;
        names.insert(rows[i].name);
    }
    const bool are_part_of_names = rows.size() > 1 && names.size() == 1 && !names.contains("");
    if (are_part_of_names) return;
    for (const NumberedRow& row : rows) lines[row.line] = std::string(row.rest);
}

void settle_decimal_commas(std::vector<std::string>& lines) {
    const auto is_decimal = [](const std::string& line) {
        return commas_on(line) == Commas::decimal;
    };
    if (std::ranges::none_of(lines, is_decimal)) return;
    for (std::string& line : lines)
        if (commas_on(line) != Commas::plain) std::ranges::replace(line, ',', '.');
}

bool has_doubtful_comma(std::string_view line) {
    return commas_on(line) == Commas::doubtful;
}

bool is_title(const Range& range, std::span<const Range> others, Lines lines) {
    const auto shares_line = [&](const Range& other) { return other.where == range.where; };
    if (others.empty() || is_one_of(range.name, "all full whole everything default take") ||
        std::ranges::any_of(others, shares_line))
        return false;

    const auto is_covered = [&](const Range& other) {
        return other.first >= range.first - 1 && other.last <= range.last + 1;
    };
    const auto overlaps = [&](const Range& other) {
        return other.first < range.last && other.last > range.first;
    };
    const auto sets_it_apart = [&](const TitleSign& sign) {
        const auto shows = [&](const Range& r) { return sign.shows(r, lines); };
        return others.size() >= sign.least_others && shows(range) &&
               std::ranges::none_of(others, shows) &&
               (sign.is_strong ? std::ranges::any_of(others, overlaps)
                               : std::ranges::all_of(others, is_covered));
    };
    return std::ranges::any_of(title_signs, sets_it_apart);
}

}  // namespace rigmill::ranges
