#include "formats/side/ranges/heading.h"

#include <algorithm>

#include "formats/side/ranges/words.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

/// Between blanks, "Start Frame", "Clip Name" and "end (s)" are one title each.
std::vector<std::string> joined_titles(const std::vector<std::string_view>& words) {
    std::vector<std::string> titles;
    for (const std::string_view word : words) {
        const std::string both = titles.empty() ? "" : titles.back() + ' ' + std::string(word);
        const Field joined = label_named(both).field;
        // In "Start End Frames" the last word heads a column of its own.
        const bool joins = joined != Field::unknown && joined != Field::remark &&
                           has_letters(titles.back()) && has_letters(word) &&
                           !(is_one_of(word, "frames") && joined != Field::length);
        if (joins)
            titles.back() = both;
        else
            titles.emplace_back(word);
    }
    return titles;
}

std::ptrdiff_t count_of_field(const Heading& heading, Field field) {
    return std::ranges::count(heading.labels, field, &Label::field);
}

}  // namespace

std::optional<std::size_t> Heading::find(Field field) const {
    const auto found = std::ranges::find(labels, field, &Label::field);
    if (found == labels.end()) return std::nullopt;
    return static_cast<std::size_t>(found - labels.begin());
}

bool Heading::names_both_ends() const {
    for (auto label = labels.begin(); label != labels.end(); ++label) {
        const auto repeats = [&](const Label& other) {
            return other.field == label->field && other.unit == label->unit;
        };
        const bool is_end = label->field == Field::first || label->field == Field::last;
        if (is_end && std::any_of(labels.begin(), label, repeats)) return false;
    }
    if (!find(Field::first)) return find(Field::span) && find(Field::name) && !find(Field::last);
    return find(Field::last) || find(Field::length) || find(Field::span);
}

Unit Heading::unit() const {
    const std::optional<std::size_t> column =
        find(Field::first) ? find(Field::first) : find(Field::span);
    return column ? labels[*column].unit : Unit::unstated;
}

std::string Heading::unknown_titles() const {
    std::vector<std::string> unknown;
    for (std::size_t i = 0; i < labels.size(); ++i)
        if (labels[i].field == Field::unknown) unknown.push_back(quoted_line(titles[i]));
    return join(unknown, ", ");
}

Heading split_heading(std::string_view line, char separator) {
    Heading heading{.separator = separator};
    if (separator == ' ') {
        line = trim(line);
        take_comment_leader(line);
        heading.titles = joined_titles(split_words(line.substr(line.find(':') + 1)));
    } else {
        for (const std::string_view cell : split_cells(line, separator))
            heading.titles.emplace_back(unquoted(cell));
    }
    heading.labels.reserve(heading.titles.size());
    for (const std::string& title : heading.titles) heading.labels.push_back(label_named(title));
    return heading;
}

std::optional<Heading> heading_on(std::string_view line) {
    constexpr std::size_t longest_heading = 1000;
    if (line.size() > longest_heading || std::ranges::any_of(line, is_digit)) return std::nullopt;
    for (const char separator : {'\t', ',', ';', '|', ' '}) {
        Heading heading = split_heading(line, separator);
        // A sentence may also hold "from" and "to".
        const bool may_be_prose = separator == ' ' && count_of_field(heading, Field::unknown) >
                                                          (heading.find(Field::name) ? 1 : 0);
        if (heading.names_both_ends() && !may_be_prose) return heading;
    }
    return std::nullopt;
}

std::vector<std::string_view> split_cells(std::string_view line, char separator) {
    std::vector<std::string_view> cells;
    bool quoted = false;
    std::size_t start = 0;
    for (std::size_t i = 0; i <= line.size(); ++i) {
        if (i < line.size() && line[i] == '"') quoted = !quoted;
        if (i < line.size() &&
            (quoted || !(separator == ' ' ? is_space(line[i]) : line[i] == separator)))
            continue;
        if (separator != ' ' || i > start) cells.push_back(line.substr(start, i - start));
        start = i + 1;
    }
    return cells;
}

}  // namespace rigmill::ranges
