#include <algorithm>

#include <fmt/core.h>

#include "formats/side/ranges/heading.h"
#include "formats/side/ranges/line.h"
#include "formats/side/ranges/record.h"
#include "formats/side/ranges/skipped.h"
#include "formats/side/ranges/spellings.h"
#include "formats/side/ranges/write.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

using Cells = std::vector<std::string_view>;

bool starts_like_a_number(std::string_view cell) {
    cell = unquoted(cell);
    if (cell.starts_with('-') || cell.starts_with('.')) cell.remove_prefix(1);
    return !cell.empty() && is_digit(cell[0]);
}

bool is_commented_out(std::string_view line) {
    line = trim(line);
    return line.starts_with('#') || line.starts_with("//");
}

class TableReader {
public:
    TableReader(Lines lines, std::size_t heading_line, Heading heading)
        : lines_(lines), heading_line_(heading_line), heading_(std::move(heading)) {
        const auto is_live_row = [](std::string_view line) {
            return !is_commented_out(line) && std::ranges::any_of(line, is_digit);
        };
        reads_comments_ = std::ranges::none_of(lines.subspan(heading_line), is_live_row);
    }

    std::optional<RangeList> read(Diagnostics& diagnostics) {
        if (const std::string unknown = heading_.unknown_titles(); !unknown.empty())
            warn_of_titles(unknown);
        for (std::size_t number = 1; number <= lines_.size(); ++number) {
            const std::string_view line = trim(lines_[number - 1]);
            if (number == heading_line_ || line.empty()) continue;
            if (line.starts_with(own_heading) || line.starts_with(frame_rate_comment)) continue;
            if (number > heading_line_) {
                read_row(number);
            } else {
                skipped_.push_back(number);
                // One range above the heading is a title, and several are a list of their own.
                if (range_on_line(line) && ++ranges_above_ > 1)
                    warn_of_doubtful_line(lines_, number, findings_);
            }
        }
        if (list_.ranges.empty()) return std::nullopt;
        for (const Diagnostic& finding : findings_.all()) diagnostics.add(finding);
        note_skipped_lines(lines_, skipped_, diagnostics);
        return std::move(list_);
    }

private:
    void warn_of_titles(const std::string& unknown) {
        const bool stands_for_name = !heading_.find(Field::name);
        if (stands_for_name) heading_.labels[*heading_.find(Field::unknown)].field = Field::name;
        findings_.warn("unknown-heading", at_line(heading_line_),
                       fmt::format("the heading {} is not understood, and {}", unknown,
                                   stands_for_name ? "is taken for the names" : "is ignored"),
                       "known ones are name, start, end, length, fps, loop and notes");
    }

    void read_row(std::size_t number) {
        const std::string_view line = trim(lines_[number - 1]);
        if (std::optional<Heading> next = heading_on(lines_[number - 1]);
            next && next->separator == heading_.separator && next->find(Field::name)) {
            heading_ = std::move(*next);
            return;
        }
        std::string_view row = lines_[number - 1];
        const bool is_comment = is_commented_out(line);
        if (is_comment && reads_comments_) take_comment_leader(row = line);
        if (is_comment != reads_comments_ || std::ranges::none_of(line, is_digit)) {
            if (!is_comment && has_letters(line)) skipped_.push_back(number);
            return;
        }
        const Cells cells = cells_of(row);
        std::optional<Range> range = fits(cells) ? range_in(cells, number) : stray_range(line);
        if (range && !is_sum(*range)) {
            range->where = at_line(number);
            list_.ranges.push_back(std::move(*range));
        } else if (!range && (fits(cells) || resembles_a_range(line) ||
                              (has_start(cells) && !states_a_fact(line)))) {
            warn_of_doubtful_line(lines_, number, findings_);
        } else {
            skipped_.push_back(number);
        }
    }

    /// The row with which a spreadsheet ends.
    bool is_sum(const Range& range) const {
        return !list_.ranges.empty() &&
               is_one_of(without_punctuation(range.name), "total totals sum");
    }

    /// Where blanks part the cells, a name takes as many words as it must.
    Cells cells_of(std::string_view line) const {
        const char separator =
            line.find(heading_.separator) == std::string_view::npos ? ' ' : heading_.separator;
        Cells cells = split_cells(line, separator);
        if (heading_.separator == '\t' && !fits(cells)) {
            Cells aligned = cells;
            std::erase(aligned, "");
            if (fits(aligned)) return aligned;
        }
        const std::optional<std::size_t> name = heading_.find(Field::name);
        if (separator != ' ' || !name) return cells;
        if (*name == 0 && cells.size() > heading_.labels.size() && parse_number(cells[0]))
            cells.erase(cells.begin());
        const auto is_surplus_number = [&] {
            return starts_like_a_number(cells[heading_.labels.size()]) &&
                   !starts_like_a_number(cells[*name]);
        };
        constexpr int most_words = 16;
        for (int words = 1;
             words < most_words && cells.size() > heading_.labels.size() &&
             (!fits(cells) || is_surplus_number() || *name + 1 == heading_.labels.size());
             ++words) {
            cells[*name] = {cells[*name].begin(), cells[*name + 1].end()};
            cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(*name + 1));
        }
        return cells;
    }

    bool has_start(const Cells& cells) const {
        const std::size_t column = heading_.find(Field::first).value_or(cells.size());
        return column < cells.size() && starts_like_a_number(cells[column]);
    }

    /// Whether it has enough numbers in the right columns. A slip among them is then an error.
    bool fits(const Cells& cells) const {
        std::size_t numbers = 0;
        for (std::size_t i = 0; i < std::min(cells.size(), heading_.labels.size()); ++i)
            numbers += is_amount(heading_.labels[i].field) && starts_like_a_number(cells[i]);
        const bool has_all_cells = cells.size() >= heading_.labels.size();
        const bool is_parted_firmly = heading_.separator == ',' || heading_.separator == ';';
        return numbers >=
               (!heading_.find(Field::first) || (has_all_cells && is_parted_firmly) ? 1u : 2u);
    }

    std::optional<Range> range_in(const Cells& cells, std::size_t number) {
        const std::size_t columns = heading_.labels.size();
        const bool is_too_long = cells.size() > columns && heading_.separator == ',' &&
                                 parse_number(trim(cells[columns]));
        if (is_too_long)
            findings_.warn(
                "doubtful-range", at_line(number),
                quoted_line(lines_[number - 1]) + " has more numbers than the heading has columns",
                "a decimal comma needs quotes around its number");
        RangeRecord record;
        for (std::size_t i = 0; i < std::min(cells.size(), columns); ++i) {
            const Label label = heading_.labels[i];
            if (label.field == Field::name && record.has(label)) continue;
            if (label.field != Field::fps || starts_like_a_number(cells[i]))
                record.set(label, cells[i], at_line(number));
        }
        return record.finish();
    }

    /// A row that does not keep to the columns, such as "walk 31-60".
    std::optional<Range> stray_range(std::string_view line) const {
        const bool has_dash = likeliest_pair(line, numbers_in(line)).joint == Joint::dash;
        std::optional<Range> range = has_dash ? range_on_line(line) : std::nullopt;
        if (range) apply_unit(*range, heading_.unit());
        return range;
    }

    Lines lines_;
    std::size_t heading_line_;
    Heading heading_;
    bool reads_comments_;  ///< The whole table is within comments.
    RangeList list_;
    Diagnostics findings_;  ///< Held back until the text proves to be a table.
    std::vector<std::size_t> skipped_;
    std::size_t ranges_above_ = 0;
};

/// "Name Start End" between blanks says no more than the lines below do, whose remarks are free.
bool says_nothing_new(const Heading& heading) {
    return heading.separator == ' ' && std::ranges::all_of(heading.labels, [&](const Label& label) {
               const bool is_plain = label.unit == Unit::unstated || label.unit == Unit::frames;
               const bool is_length = label.field == Field::length ||
                                      (label.field == Field::span && heading.find(Field::first));
               return is_plain && !is_length && label.field != Field::fps &&
                      label.field != Field::loop && label.field != Field::unknown;
           });
}

}  // namespace

std::optional<RangeList> read_table(Lines lines, bool may_be_quake, Diagnostics& diagnostics) {
    for (std::size_t i = 0; i < lines.size(); ++i) {
        std::optional<Heading> heading = heading_on(lines[i]);
        if (!heading || says_nothing_new(*heading) ||
            (may_be_quake && (heading->separator == ' ' || !heading->find(Field::name))))
            continue;
        return TableReader(lines, i + 1, std::move(*heading)).read(diagnostics);
    }
    return std::nullopt;
}

}  // namespace rigmill::ranges
