#include "formats/common/write_ranges.h"

#include <fmt/core.h>

#include "lib/core/text.h"

namespace rigmill::ranges {

void add_range_list(const WriteJob& job, std::span<const Range> ranges) {
    std::string text = "# rigmill range list, version 1\nname\tfirst\tlast\tfps\tloop\n";
    for (const Range& range : ranges) {
        std::string name = printable(range.name, job.scene.source.codepage);
        std::erase(name, '"');
        text += fmt::format("\"{}\"\t{}\t{}\t{}\t{}\n", name, range.first, range.last,
                            range.playback_fps > 0 ? fmt::format("{}", range.playback_fps) : "",
                            range.playback == Playback::loop   ? "yes"
                            : range.playback == Playback::once ? "no"
                                                               : "");
    }
    const Path path = Path(job.path).replace_extension(".ranges.txt");
    job.side_files.push_back({path, std::move(text)});
    job.diagnostics.note(
        "one-timeline", {},
        fmt::format("one timeline holds the {}; {} lists the frames",
                    counted(ranges.size(), "clip"), path_to_utf8(path.filename())));
}

}  // namespace rigmill::ranges
