#include "formats/side/ranges/read.h"

#include <fmt/core.h>

#include "formats/side/ranges/spellings.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

void refuse_newer_version(Lines lines) {
    constexpr std::string_view own_heading = "# rigmill range list, version ";
    if (!lines.empty() && lines[0].starts_with(own_heading) &&
        trim(lines[0].substr(own_heading.size())) != "1")
        throw Error("unknown-version", at_line(1), "a newer rigmill wrote this range list");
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
    const bool may_be_quake = !list && is_animation_config(text);
    if (!list) list = read_table(lines, may_be_quake, diagnostics);
    if (!list && may_be_quake) list = {ranges_of(parse_animation_config(text), part)};
    if (!list) list = read_keyed_list(lines);
    if (!list) list = read_line_list(lines, diagnostics);
    if (list->ranges.empty())
        throw Error("bad-range", {}, "there is no range in this file",
                    "a line such as '0-39 stand' or 'walk = 40,59' makes one");
    return std::move(*list);
}

Range parse_range_argument(std::string_view argument) {
    const std::size_t equals = argument.rfind('=');
    const std::string_view numbers = argument.substr(equals + 1);
    std::size_t joint = numbers.find("..");
    const std::size_t joint_size = joint == std::string_view::npos ? 1 : 2;
    if (joint_size == 1) joint = numbers.find_first_of("-,:", 1);

    const std::optional<double> first = parse_number(trim(numbers.substr(0, joint)));
    const std::optional<double> last = joint == std::string_view::npos
                                           ? first
                                           : parse_number(trim(numbers.substr(joint + joint_size)));
    if (equals == std::string_view::npos || equals == 0 || !first || !last)
        throw usage_error(fmt::format("--range needs NAME=FIRST-LAST, not '{}'", argument),
                          "for example, --range walk=40-59");
    return {std::string(argument.substr(0, equals)), *first, *last};
}

}  // namespace rigmill::ranges
