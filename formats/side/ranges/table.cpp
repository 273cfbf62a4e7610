#include <algorithm>

#include "formats/side/ranges/spellings.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

std::vector<std::string_view> split_cells(std::string_view line, char separator) {
    std::vector<std::string_view> cells;
    bool quoted = false;
    std::size_t start = 0;
    for (std::size_t i = 0; i <= line.size(); ++i) {
        if (i < line.size() && line[i] == '"') quoted = !quoted;
        if (i < line.size() && (quoted || line[i] != separator)) continue;
        if (separator != ' ' || i > start) cells.push_back(line.substr(start, i - start));
        start = i + 1;
    }
    return cells;
}

struct Heading {
    std::vector<Field> columns;
    char separator = 0;
};

std::optional<Heading> heading_on(std::string_view line) {
    if (std::ranges::any_of(line, is_digit)) return std::nullopt;
    for (const char separator : {'\t', ',', ';', '|'}) {
        Heading heading{.separator = separator};
        for (const std::string_view cell : split_cells(line, separator))
            heading.columns.push_back(field_named(cell));
        const auto has = [&](Field field) {
            return std::ranges::count(heading.columns, field) == 1;
        };
        if (has(Field::name) && ((has(Field::first) && (has(Field::last) || has(Field::count))) ||
                                 (has(Field::first_seconds) && has(Field::last_seconds))))
            return heading;
    }
    return std::nullopt;
}

}  // namespace

std::optional<RangeList> read_table(Lines lines, Diagnostics& diagnostics) {
    std::optional<Heading> heading;
    RangeList list;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const std::string_view line = trim(lines[i]);
        if (!heading) {
            heading = heading_on(lines[i]);
            continue;
        }
        if (line.empty() || line[0] == '#' || line.starts_with("//")) continue;
        const std::vector<std::string_view> cells = split_cells(lines[i], heading->separator);
        if (cells.size() < 3 || std::ranges::none_of(line, is_digit)) {
            diagnostics.note("skipped-line", at_line(i + 1), "no range in: " + std::string(line));
            continue;
        }
        RangeRecord record;
        for (std::size_t column = 0; column < std::min(cells.size(), heading->columns.size());
             ++column)
            record.set(heading->columns[column], cells[column], at_line(i + 1));
        if (std::optional<Range> range = record.finish()) list.ranges.push_back(std::move(*range));
    }
    return list.ranges.empty() ? std::nullopt : std::optional(list);
}

}  // namespace rigmill::ranges
