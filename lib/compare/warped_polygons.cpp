#include "lib/compare/warped_polygons.h"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

#include "lib/scene/faces.h"

namespace rigmill {
namespace {

double fan_area(std::span<const Vec3> outline, std::size_t hub) {
    const auto spoke = [&](std::size_t i) {
        return outline[(hub + i) % outline.size()] - outline[hub];
    };
    double area = 0;
    for (std::size_t i = 2; i < outline.size(); ++i)
        area += glm::length(glm::cross(spoke(i - 1), spoke(i))) / 2;
    return area;
}

// Fans from a few corners stand for all cuts. For a quad they are all.
double leeway_of(std::span<const Vec3> outline, double area) {
    constexpr std::size_t most_fans = 8;
    double leeway = 0;
    for (std::size_t hub = 0; hub < std::min(outline.size(), most_fans); ++hub)
        leeway = std::max(leeway, std::abs(fan_area(outline, hub) - area));
    return leeway;
}

}  // namespace

void WarpedPolygons::add(const Mesh& mesh, const Triangulation& cut) {
    const std::vector<Index> starts = face_starts(mesh);
    const auto place_of = [&](Index corner) { return mesh.positions[mesh.corners[corner]]; };
    for (std::size_t first = 0, end = 0; first < cut.faces.size(); first = end) {
        const Index face = cut.faces[first];
        Vec3 sum(0);
        double area = 0;
        for (; end < cut.faces.size() && cut.faces[end] == face; ++end) {
            const Vec3 origin = place_of(cut.corners[3 * end]);
            const Vec3 twice_area = glm::cross(place_of(cut.corners[3 * end + 1]) - origin,
                                               place_of(cut.corners[3 * end + 2]) - origin);
            sum += twice_area;
            area += glm::length(twice_area) / 2;
        }
        // Triangles that face one way lose nothing when their area vectors are summed.
        const bool is_warped = end - first > 1 && glm::length(sum) / 2 < 0.9999 * area;
        outline_of_triangle_.insert(outline_of_triangle_.end(), end - first,
                                    is_warped ? count_of(outlines_) : no_index);
        if (!is_warped) continue;
        std::vector<Vec3>& outline = outlines_.emplace_back();
        for (Index corner = starts[face]; corner < starts[face + 1]; ++corner)
            outline.push_back(place_of(corner));
        area_leeway_ += leeway_of(outline, area);
    }
}

bool WarpedPolygons::could_give(Index triangle, std::span<const Vec3> corners, float radius) const {
    if (outline_of_triangle_[triangle] == no_index) return false;
    const std::vector<Vec3>& outline = outlines_[outline_of_triangle_[triangle]];
    const auto is_at = [&](std::size_t place, std::size_t corner) {
        return glm::distance(outline[place % outline.size()], corners[corner]) <= radius;
    };
    // The corners must come in their order, once round the outline.
    std::size_t start = 0;
    while (start < outline.size() && !is_at(start, 0)) ++start;
    std::size_t found = 1;
    for (std::size_t step = 1; step < outline.size() && found < 3; ++step)
        if (is_at(start + step, found)) ++found;
    return start < outline.size() && found == 3;
}

}  // namespace rigmill
