#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "formats/side/ranges/spellings.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

/// Longer lines are no list's, and searching them would be slow.
constexpr std::size_t longest_line = 1000;

/// Takes off what starts a comment in any of the languages that lists get pasted into.
bool take_comment_leader(std::string_view& line) {
    if (starts_with_ignoring_case(line, "#define")) return false;
    for (const std::string_view leader : {"//", "/*", "--", "#", ";", "' ", "rem "}) {
        if (!starts_with_ignoring_case(line, leader)) continue;
        line = trim(line.substr(leader.size()));
        return true;
    }
    return false;
}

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

void note_skipped_lines(Lines lines, const std::vector<Range>& ranges, Diagnostics& diagnostics) {
    constexpr std::size_t longest_quote = 60;
    auto next = ranges.begin();
    for (std::size_t number = 1; number <= lines.size(); ++number) {
        const std::string_view line = trim(lines[number - 1]);
        if (next != ranges.end() && next->where.line == number) {
            ++next;
        } else if (!line.empty()) {
            std::size_t cut = std::min(line.size(), longest_quote);
            while (cut < line.size() && (line[cut] & 0xC0) == 0x80) ++cut;
            diagnostics.note(
                "skipped-line", at_line(number),
                fmt::format("skipped: {}{}", line.substr(0, cut), cut < line.size() ? "..." : ""));
        }
    }
}

}  // namespace

RangeList read_line_list(Lines lines, Diagnostics& diagnostics) {
    // A list may be wholly within comments. Otherwise a comment is a range that was switched off,
    // except in Blitz3D scripts, which list all ranges and call for only some.
    std::vector<Range> all;
    std::vector<Range> active;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        std::string_view line = trim(lines[i]);
        const bool is_comment = take_comment_leader(line);
        std::optional<Range> range =
            line.size() > longest_line ? std::nullopt : range_on_line(line);
        if (!range) continue;
        range->where = at_line(i + 1);
        all.push_back(*range);
        if (!is_comment || to_lower(line).find("extractanimseq") != std::string::npos)
            active.push_back(*range);
    }
    RangeList list{active.empty() ? std::move(all) : std::move(active)};
    shorten_names(list.ranges);
    note_skipped_lines(lines, list.ranges, diagnostics);
    return list;
}

}  // namespace rigmill::ranges
