#include "formats/common/write_ranges.h"

#include <fmt/core.h>

#include "formats/side/ranges/write.h"
#include "lib/core/text.h"

namespace rigmill::ranges {

void add_range_list(const WriteJob& job, std::span<const Range> ranges) {
    std::string text = print_range_list(ranges, 0, job.scene.source.codepage);
    const Path path = Path(job.path).replace_extension(".ranges.txt");
    job.side_files.push_back({path, std::move(text)});
    job.diagnostics.note(
        "one-timeline", {},
        fmt::format("one timeline holds the {}; {} lists the frames",
                    counted(ranges.size(), "clip"), path_to_utf8(path.filename())));
}

}  // namespace rigmill::ranges
