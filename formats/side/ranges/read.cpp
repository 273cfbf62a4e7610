#include "formats/side/ranges/read.h"

#include <limits>

#include <fmt/core.h>

#include "formats/side/cube_config.h"
#include "formats/side/ranges/spellings.h"
#include "formats/side/ranges/write.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

void refuse_newer_version(Lines lines) {
    if (!lines.empty() && lines[0].starts_with(own_heading) &&
        trim(lines[0].substr(own_heading.size())) != "1")
        throw Error("unknown-version", at_line(1), "a newer rigmill wrote this range list");
}

void take_stated_frame_rate(Lines lines, RangeList& list) {
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (!lines[i].starts_with(frame_rate_comment)) continue;
        const double fps =
            parse_number(trim(lines[i].substr(frame_rate_comment.size()))).value_or(0);
        if (fps <= 0)
            throw Error("bad-range", at_line(i + 1),
                        "the frames a second must be a number above 0");
        for (Range& range : list.ranges) range.timeline_fps = fps;
    }
}

/// In "31-" and "31-end", the range runs to the end of the timeline.
std::optional<double> last_of_argument(std::string_view text) {
    if (text.empty() || equals_ignoring_case(text, "end"))
        return std::numeric_limits<double>::infinity();
    return parse_number(text);
}

}  // namespace

RangeList read_range_list(std::string_view file, int codepage, PlayerPart part,
                          Diagnostics& diagnostics) {
    std::string storage;
    file = plain_text(file, storage);
    if (!is_utf8(file))
        diagnostics.note("codepage", {},
                         fmt::format("this is not UTF-8, and is read in code page {}", codepage),
                         "--codepage names another");
    const std::string utf8 = to_utf8(file, codepage);
    const std::string text = with_plain_signs(utf8);
    const std::vector<std::string_view> lines = split_lines(text);
    refuse_newer_version(lines);

    std::optional<RangeList> list = read_json_list(utf8, diagnostics);
    if (!list) list = read_xml_list(text);
    if (!list && cube::is_config(utf8))
        list = {cube::ranges_of(cube::parse_config(utf8, diagnostics), diagnostics)};
    const bool may_be_quake = !list && is_animation_config(text);
    if (!list) list = read_table(lines, may_be_quake, diagnostics);
    if (!list && may_be_quake) list = {ranges_of(parse_animation_config(text), part)};
    if (!list) list = read_keyed_list(lines);
    if (!list) list = read_line_list(lines, diagnostics);
    if (list->ranges.empty())
        throw Error("bad-range", {}, "there is no range in this file",
                    "a line such as '0-39 stand' or 'walk = 40,59' makes one");
    take_stated_frame_rate(lines, *list);
    return std::move(*list);
}

Range parse_range_argument(std::string_view argument) {
    const std::size_t equals = argument.rfind('=');
    const std::string_view numbers = argument.substr(equals + 1);
    std::size_t joint = numbers.find("..");
    const std::size_t joint_size = joint == std::string_view::npos ? 1 : 2;
    if (joint_size == 1) joint = numbers.find_first_of("-,:", 1);

    const std::optional<double> first = parse_number(trim(numbers.substr(0, joint)));
    const std::optional<double> last =
        joint == std::string_view::npos
            ? first
            : last_of_argument(trim(numbers.substr(joint + joint_size)));
    if (equals == std::string_view::npos || equals == 0 || !first || !last)
        throw usage_error(fmt::format("--range needs NAME=FIRST-LAST, not '{}'", argument),
                          "for example, --range walk=40-59 or --range die=60-end");
    return {std::string(argument.substr(0, equals)), *first, *last};
}

}  // namespace rigmill::ranges
