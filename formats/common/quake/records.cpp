#include "formats/common/quake/records.h"

#include <algorithm>
#include <limits>

#include "lib/core/diagnostic.h"

namespace rigmill::quake {

std::string lay_out(std::size_t start, const std::vector<Section>& sections) {
    std::vector<const Section*> order;
    std::size_t size = 0;
    for (const Section& section : sections) {
        order.push_back(&section);
        size += section.bytes.size();
    }
    if (start + size > std::numeric_limits<std::int32_t>::max()) {
        throw Error("format-limit", {}, "the file would pass the 2 GiB that its offsets can reach",
                    "a lower --fps gives fewer frames");
    }
    // An empty section shares its offset with the one after it. In a new file all offsets are 0.
    std::ranges::stable_sort(order, {}, [](const Section* section) {
        return std::pair(section->offset, section->offset != 0 && !section->bytes.empty());
    });

    const bool is_new = order.back()->offset == 0;
    std::string bytes;
    bytes.reserve(size);
    for (const Section* section : order) {
        if (is_new || section->offset != 0 || !section->bytes.empty())
            section->offset = static_cast<std::int32_t>(start + bytes.size());
        bytes += section->bytes;
    }
    return bytes;
}

}  // namespace rigmill::quake
