#include "formats/gltf/position_grid.h"

#include <algorithm>
#include <cmath>

#include "lib/scene/bounds.h"
#include "lib/scene/measures.h"

namespace rigmill::gltf {
namespace {

// Two short of what 16 bits hold, since both ends of an offset are rounded.
constexpr float most_steps = 32765;

// The largest coordinate that has to be stored, with the origin at `centre`.
float reach_from(const Mesh& mesh, const Vec3& centre) {
    float reach = 0;
    for (const Vec3& position : mesh.positions)
        reach = std::max(reach, largest_part(position - centre));
    for (const MorphTarget& target : mesh.targets)
        for (std::size_t i = 0; i < target.positions.size(); ++i)
            reach = std::max(reach, largest_part(target.positions[i] - mesh.positions[i]));
    return reach;
}

// As in a compact file that is written again.
bool has_whole_coordinates(const Mesh& mesh) {
    const auto are_whole = [](const std::vector<Vec3>& positions) {
        return std::ranges::all_of(positions, [](const Vec3& p) { return p == glm::round(p); });
    };
    return are_whole(mesh.positions) &&
           std::ranges::all_of(mesh.targets, are_whole, &MorphTarget::positions);
}

// As in a level that is one mesh, from its hills to its door handles. Any model has a few slivers.
bool has_finer_detail(const Mesh& mesh, float step) {
    constexpr float fewest_steps_in_an_edge = 16;
    std::size_t short_edges = 0;
    for_each_face(mesh, [&](Index, Index first, Index size) {
        for (Index i = 0; i < size; ++i) {
            const float length = largest_part(mesh.positions[mesh.corners[first + i]] -
                                              mesh.positions[mesh.corners[first + (i + 1) % size]]);
            if (length > 0 && length < fewest_steps_in_an_edge * step) ++short_edges;
        }
    });
    return short_edges > mesh.corners.size() / 50;
}

}  // namespace

Vec3 PositionGrid::nearest_point(const Vec3& position) const {
    return glm::round(position / step) - origin / step;
}

std::optional<PositionGrid> grid_for(const Mesh& mesh, std::size_t holders) {
    constexpr std::size_t bytes_saved_by_a_vertex = 4;
    constexpr std::size_t bytes_of_a_node = 160;
    if (mesh.positions.size() * (1 + mesh.targets.size()) * bytes_saved_by_a_vertex <
        holders * bytes_of_a_node)
        return std::nullopt;
    if (has_whole_coordinates(mesh) && reach_from(mesh, Vec3(0)) <= most_steps + 2)
        return PositionGrid();

    const Box box = box_around(mesh.positions);
    const float finest = reach_from(mesh, box.centre()) / most_steps;
    if (!std::isnormal(finest)) return std::nullopt;
    int exponent = 0;
    std::frexp(finest, &exponent);
    const float step = std::ldexp(1.0f, exponent);
    const Vec3 origin = glm::round(box.centre() / step) * step;
    if (!std::isfinite(largest_part(origin)) || has_finer_detail(mesh, step)) return std::nullopt;
    return PositionGrid{origin, step};
}

}  // namespace rigmill::gltf
