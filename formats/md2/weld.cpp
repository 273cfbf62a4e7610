#include "formats/md2/weld.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "lib/mesh/gather.h"

namespace rigmill::md2 {

void weld_vertices(Document& document) {
    const auto comes_before = [&](Index a, Index b) {
        for (const Frame& frame : document.frames) {
            const auto first = std::bit_cast<std::uint32_t>(frame.vertices[a]);
            const auto second = std::bit_cast<std::uint32_t>(frame.vertices[b]);
            if (first != second) return first < second;
        }
        return false;
    };
    std::vector<Index> order(document.frames[0].vertices.size());
    std::iota(order.begin(), order.end(), Index{0});
    std::ranges::stable_sort(order, comes_before);
    std::vector<Index> first_equal(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) {
        const bool repeats = i > 0 && !comes_before(order[i - 1], order[i]);
        first_equal[order[i]] = repeats ? first_equal[order[i - 1]] : order[i];
    }

    std::vector<Index> kept;
    std::vector<Index> renumbered(order.size());
    for (Index v = 0; v < count_of(order); ++v)
        renumbered[v] = first_equal[v] == v ? append(kept, v) : renumbered[first_equal[v]];
    for (Frame& frame : document.frames) frame.vertices = gather(frame.vertices, kept);
    for (Triangle& triangle : document.triangles)
        for (std::uint16_t& vertex : triangle.vertices)
            vertex = static_cast<std::uint16_t>(renumbered[vertex]);
}

}  // namespace rigmill::md2
