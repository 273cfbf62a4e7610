#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "formats/side/ranges/habits.h"
#include "formats/side/ranges/heading.h"
#include "formats/side/ranges/line.h"
#include "formats/side/ranges/skipped.h"
#include "formats/side/ranges/spellings.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

/// Longer lines are no list's, and searching them would be slow.
constexpr std::size_t longest_line = 20'000;

/// "Death 2 - falls at frame 47" and "Walk (normal)" lose their remarks.
std::string without_remark(const std::string& name) {
    std::size_t end = name.size();
    for (const char* start : {" - ", " \u2013 ", "(", "\t", ";", "//", " #", ": ", ", ", ". "})
        end = std::min(end, name.find(start, 1));
    return std::string(trim(std::string_view(name).substr(0, end)));
}

/// A remark stays where it is all that tells two names apart.
void shorten_names(std::vector<Range>& ranges) {
    std::map<std::string, std::size_t> uses;
    for (const Range& range : ranges) ++uses[to_lower(without_remark(range.name))];
    for (Range& range : ranges)
        if (std::string name = without_remark(range.name); uses[to_lower(name)] == 1)
            range.name = std::move(name);
}

/// "All times in seconds", or "Ranges (ms)".
std::optional<Unit> unit_announced_by(std::string_view line) {
    if (std::ranges::any_of(line, is_digit)) return std::nullopt;
    const std::vector<std::string_view> words = split_words(line);
    for (std::size_t i = 0; i < words.size(); ++i) {
        const bool is_announced =
            words.size() == 1 || words[i].starts_with('(') ||
            (i > 0 && is_one_of(without_punctuation(words[i - 1]), "in unit units"));
        const std::string_view word =
            leading_letters(words[i].substr(words[i].starts_with('(') ? 1 : 0));
        if (is_announced && word.size() + words.size() > 2 && unit_named(word))
            return unit_named(word);
    }
    return std::nullopt;
}

class LineListReader {
public:
    LineListReader(Lines lines, Diagnostics& diagnostics)
        : lines_(lines), diagnostics_(diagnostics), is_used_(lines.size()) {
        for (const std::string_view raw : lines) {
            std::string_view line = trim(raw);
            is_comment_.push_back(take_comment_leader(line));
            texts_.emplace_back(line.size() > longest_line ? std::string_view() : line);
        }
        drop_row_numbers(texts_);
        settle_decimal_commas(texts_);
    }

    RangeList read() {
        find_ranges();
        if (!ranges_.empty()) {
            drop_titles();
            for (const Range& range : ranges_) is_used_[range.where.line - 1] = true;
            take_names_from_above();
            shorten_names(ranges_);
            check_heading();
        }
        report_other_lines();
        return {std::move(ranges_)};
    }

private:
    // A list may be wholly within comments. Otherwise a comment is a range that was switched off,
    // except in Blitz3D scripts, which list all ranges and call for only some.
    void find_ranges() {
        std::vector<Range> in_comments;
        Unit unit = Unit::unstated;
        for (std::size_t i = 0; i < texts_.size(); ++i) {
            unit = unit_announced_by(texts_[i]).value_or(unit);
            const bool is_active = !is_comment_[i] || has_one_of(texts_[i], "extractanimseq");
            for (Range& range : ranges_on_line(texts_[i])) {
                range.where = at_line(i + 1);
                if (!range.has_counted_end) apply_unit(range, unit);
                (is_active ? ranges_ : in_comments).push_back(std::move(range));
            }
        }
        if (ranges_.empty()) ranges_ = std::move(in_comments);
    }

    void drop_titles() {
        if (is_title(ranges_.front(), std::span(ranges_).subspan(1), lines_)) {
            titles_.push_back(ranges_.front().where.line);
            ranges_.erase(ranges_.begin());
        }
        if (is_title(ranges_.back(), std::span(ranges_).first(ranges_.size() - 1), lines_)) {
            titles_.push_back(ranges_.back().where.line);
            ranges_.pop_back();
        }
    }

    /// "Walk" on one line, and "31-60" on the next.
    void take_names_from_above() {
        const auto has_name_above = [&](const Range& range) {
            const std::size_t line = range.where.line;
            return range.name.empty() && line > 1 && !is_used_[line - 2] &&
                   has_letters(texts_[line - 2]) && split_words(texts_[line - 2]).size() < 5;
        };
        if (!std::ranges::all_of(ranges_, has_name_above)) return;
        for (Range& range : ranges_) {
            range.name = without_punctuation(texts_[range.where.line - 2]);
            is_used_[range.where.line - 2] = true;
        }
    }

    /// Bare columns are read as first and last, which a heading above them may contradict.
    void check_heading() {
        const std::size_t row = ranges_.front().where.line - 1;
        std::size_t above = row;
        while (above > 0 && !has_letters(lines_[above - 1])) --above;
        if (above-- == 0 || is_used_[above] || heading_on(lines_[above]) ||
            likeliest_pair(texts_[row], numbers_in(texts_[row])).joint == Joint::dash)
            return;
        for (const char separator : {'\t', ',', ';', '|', ' '}) {
            const Heading heading = split_heading(lines_[above], separator);
            const bool names_a_number = heading.find(Field::first) || heading.find(Field::last) ||
                                        heading.find(Field::length);
            if (heading.titles.size() < 3 || (separator == ' ' && !names_a_number) ||
                heading.titles.size() != split_cells(lines_[row], separator).size())
                continue;
            report_heading(heading, above + 1);
            is_used_[above] = true;
            return;
        }
    }

    void report_heading(const Heading& heading, std::size_t number) {
        const std::string unknown = heading.unknown_titles();
        const std::string problem =
            fmt::format("the heading {} is not understood",
                        unknown.empty() ? quoted_line(lines_[number - 1]) : unknown);
        const char* hint = "call the columns name, start, and end or length";
        if (heading.find(Field::length))
            throw Error("unknown-heading", at_line(number), problem, hint);
        diagnostics_.warn("unknown-heading", at_line(number),
                          problem + "; the first two numbers of a row are read as its ends", hint);
    }

    /// Whether the line has a number where the next range would start, as "die 101" may.
    bool carries_on(std::size_t index, const Range& previous) const {
        if (index != previous.where.line || states_a_fact(texts_[index])) return false;
        const std::vector<Number> numbers = numbers_in(texts_[index]);
        const bool is_short = split_words(texts_[index]).size() < 5;
        const bool is_amid_ranges = index + 1 < is_used_.size() && is_used_[index + 1];
        return std::ranges::any_of(numbers, [&](const Number& number) {
            const bool is_next = number.value == previous.last + 1;
            return is_next ? is_short || numbers.size() > 1
                           : is_short && is_amid_ranges && number.value >= previous.last;
        });
    }

    void report_other_lines() {
        std::vector<std::size_t> skipped;
        const Range* previous = nullptr;
        auto next = ranges_.begin();
        for (std::size_t i = 0; i < lines_.size(); ++i) {
            for (; next != ranges_.end() && next->where.line == i + 1; ++next) {
                check_range(*next);
                previous = &*next;
            }
            if (is_used_[i] || trim(lines_[i]).empty()) continue;
            const bool is_live =
                !is_comment_[i] ||
                (previous && is_comment_[previous->where.line - 1] && !range_on_line(texts_[i]));
            if (is_live && std::ranges::count(titles_, i + 1) == 0 &&
                (resembles_a_range(texts_[i]) || (previous && carries_on(i, *previous))))
                warn_of_doubtful_line(lines_, i + 1, diagnostics_);
            else
                skipped.push_back(i + 1);
        }
        note_skipped_lines(lines_, skipped, diagnostics_);
    }

    /// Warns where a line gave a range, but may mean more or something else.
    void check_range(const Range& range) {
        const std::string_view line = texts_[range.where.line - 1];
        if (range.where.line == std::exchange(checked_line_, range.where.line)) return;
        const auto warn = [&](std::string_view problem, const char* hint) {
            diagnostics_.warn(
                "doubtful-range", range.where,
                fmt::format("in {}, {}", quoted_line(lines_[range.where.line - 1]), problem), hint);
        };
        if (has_doubtful_comma(line))
            warn("the comma is not read as a decimal one", "write a fraction with a point");

        const std::vector<Number> numbers = numbers_in(line);
        const NumberPair pair = likeliest_pair(line, numbers);
        if (pair.joint != Joint::dash) return;
        if (range.first > 0 && line.substr(0, numbers[pair.at].start).ends_with(" -"))
            warn("the dash before the range is not read as a minus",
                 "--range and --first-frame take negative frames");
        for (const std::string_view piece : split_cells(line.substr(numbers[pair.at + 1].end), ','))
            if (!range_on_line(piece) && resembles_a_range(piece) && numbers_in(piece).size() < 2)
                warn(quoted_line(piece) + " looks like a range but is none, and is left out",
                     "write it as NAME FIRST-LAST");
    }

    Lines lines_;
    Diagnostics& diagnostics_;
    std::vector<std::string> texts_;  ///< The lines as they are read: bare, with decimal points.
    std::vector<bool> is_comment_;
    std::vector<bool> is_used_;
    std::vector<std::size_t> titles_;
    std::vector<Range> ranges_;
    std::size_t checked_line_ = 0;
};

}  // namespace

RangeList read_line_list(Lines lines, Diagnostics& diagnostics) {
    return LineListReader(lines, diagnostics).read();
}

}  // namespace rigmill::ranges
