#include "formats/side/ranges/write.h"

#include <fmt/core.h>

namespace rigmill::ranges {
namespace {

const char* loop_cell(Playback playback) {
    switch (playback) {
        case Playback::loop: return "yes";
        case Playback::once: return "no";
        case Playback::ping_pong: return "pingpong";
        default: return "";
    }
}

}  // namespace

std::string print_range_list(std::span<const Range> ranges, double timeline_fps, int codepage) {
    std::string text = fmt::format("{}1\n", own_heading);
    if (timeline_fps > 0) text += fmt::format("{}{}\n", frame_rate_comment, timeline_fps);
    text += "name\tfirst\tlast\tfps\tloop\n";
    for (const Range& range : ranges) {
        std::string name = printable(range.name, codepage);
        std::erase(name, '"');
        text += fmt::format("\"{}\"\t{}\t{}\t{}\t{}\n", name, range.first, range.last,
                            range.playback_fps > 0 ? fmt::format("{}", range.playback_fps) : "",
                            loop_cell(range.playback));
    }
    return text;
}

}  // namespace rigmill::ranges
