#include "lib/mesh/normals.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "lib/mesh/gather.h"
#include "lib/scene/faces.h"

namespace rigmill {
namespace {

constexpr Vec3 fallback_normal(0, 1, 0);

// For each corner, its face's normal times the angle at that corner.
std::vector<Vec3> weighted_face_normals(const Mesh& mesh, std::span<const Vec3> positions) {
    std::vector<Vec3> weighted(mesh.corners.size());
    for_each_face(mesh, [&](Index, Index first, Index size) {
        const std::span<const Index> polygon = std::span(mesh.corners).subspan(first, size);
        const Vec3 normal = unit_or(area_vector(positions, polygon), Vec3(0));
        for (Index i = 0; i < size; ++i) {
            const Vec3 in = positions[polygon[(i + size - 1) % size]] - positions[polygon[i]];
            const Vec3 out = positions[polygon[(i + 1) % size]] - positions[polygon[i]];
            weighted[first + i] = normal * std::atan2(length(cross(in, out)), dot(in, out));
        }
    });
    return weighted;
}

// The corners at one place that have the same smoothing mask.
struct SmoothingFan {
    Index mask = 0;
    Vec3 sum{0};
    Index normal = no_index;
};

// Gives each corner the index of a list of the corners at its place that it is smooth with.
std::vector<std::vector<Index>> smooth_neighbours(const Mesh& mesh, float crease_degrees,
                                                  std::vector<Index>& list_of_corner) {
    std::vector<Vec3> facing = weighted_face_normals(mesh, mesh.positions);
    for (Vec3& normal : facing) normal = unit_or(normal, Vec3(0));
    const float least_cosine = std::cos(glm::radians(crease_degrees)) - 1e-6f;
    const IndexGroups corners_at(places_of_corners(mesh), mesh.positions.size());
    std::vector<std::vector<Index>> lists;
    list_of_corner.assign(mesh.corners.size(), 0);
    for (Index place = 0; place < count_of(mesh.positions); ++place) {
        const std::span<const Index> corners = corners_at[place];
        // Where countless faces meet, an even choice of them keeps this quick.
        const std::size_t stride = corners.size() / 256 + 1;
        const auto first_list = std::ssize(lists);
        for (const Index corner : corners) {
            std::vector<Index> list;
            for (std::size_t i = 0; i < corners.size(); i += stride)
                if (facing[corner] == Vec3(0) ||
                    dot(facing[corner], facing[corners[i]]) >= least_cosine)
                    list.push_back(corners[i]);
            if (list.empty()) list = {corner};
            const auto last = lists.begin() + std::min(std::ssize(lists), first_list + 256);
            const auto known = std::find(lists.begin() + first_list, last, list);
            list_of_corner[corner] = known == last ? append(lists, std::move(list))
                                                   : static_cast<Index>(known - lists.begin());
        }
    }
    return lists;
}

}  // namespace

std::vector<Vec3> smooth_normals(const Mesh& mesh, std::span<const Vec3> positions) {
    const std::vector<Vec3> weighted = weighted_face_normals(mesh, positions);
    std::vector<Vec3> normals(positions.size(), Vec3(0));
    for (std::size_t c = 0; c < weighted.size(); ++c) normals[mesh.corners[c]] += weighted[c];
    for (Vec3& normal : normals) normal = unit_or(normal, fallback_normal);
    return normals;
}

Attribute<Vec3> computed_normals(const Mesh& mesh) {
    if (mesh.smoothing_groups.empty()) return {smooth_normals(mesh, mesh.positions)};

    Attribute<Vec3> normals{{}, std::vector<Index>(mesh.corners.size())};
    std::vector<Index> masks(mesh.corners.size());
    for_each_face(mesh, [&](Index face, Index first, Index size) {
        std::fill_n(&masks[first], size, mesh.smoothing_groups[face]);
        if (masks[first] != 0) return;
        const Vec3 area = area_vector(mesh.positions, std::span(mesh.corners).subspan(first, size));
        std::fill_n(&normals.indices[first], size,
                    append(normals.values, unit_or(area, fallback_normal)));
    });

    const std::vector<Vec3> weighted = weighted_face_normals(mesh, mesh.positions);
    const IndexGroups corners_at(places_of_corners(mesh), mesh.positions.size());
    std::vector<SmoothingFan> fans;
    const auto fan_of = [&](Index corner) -> SmoothingFan& {
        const auto found = std::ranges::find(fans, masks[corner], &SmoothingFan::mask);
        if (found != fans.end()) return *found;
        constexpr std::size_t most_fans = 64;  // Keeps a place with countless masks quick.
        return fans.size() < most_fans ? fans.emplace_back(SmoothingFan{masks[corner]})
                                       : fans.back();
    };
    for (Index place = 0; place < count_of(mesh.positions); ++place) {
        fans.clear();
        for (const Index corner : corners_at[place])
            if (masks[corner] != 0) fan_of(corner).sum += weighted[corner];
        for (SmoothingFan& fan : fans) {
            Vec3 sum(0);
            for (const SmoothingFan& other : fans)
                sum += fan.mask & other.mask ? other.sum : Vec3(0);
            fan.normal = append(normals.values, unit_or(sum, fallback_normal));
        }
        for (const Index corner : corners_at[place])
            if (masks[corner] != 0) normals.indices[corner] = fan_of(corner).normal;
    }
    return normals;
}

void recompute_normals(Mesh& mesh, float crease_degrees) {
    if (triangle_count(mesh) == 0) return;
    const auto lists = smooth_neighbours(mesh, crease_degrees, mesh.normals.indices);
    const auto normals_of = [&](std::span<const Vec3> positions) {
        const std::vector<Vec3> weighted = weighted_face_normals(mesh, positions);
        std::vector<Vec3> normals(lists.size());
        for (std::size_t i = 0; i < lists.size(); ++i) {
            Vec3 sum(0);
            for (const Index corner : lists[i]) sum += weighted[corner];
            // The two sides of a sheet cancel out.
            const Vec3 first = unit_or(weighted[lists[i].front()], fallback_normal);
            normals[i] = length(sum) > 1e-4f ? unit_or(sum, first) : first;
        }
        return normals;
    };
    mesh.normals.values = normals_of(mesh.positions);
    for (MorphTarget& target : mesh.targets) target.normals = normals_of(target.positions);
    mesh.smoothing_groups.clear();
}

std::vector<Index> first_equal_positions(std::span<const Vec3> positions) {
    std::vector<Index> order(positions.size());
    std::iota(order.begin(), order.end(), Index{0});
    std::ranges::sort(order, {}, [&](Index i) {
        return std::tuple(positions[i].x, positions[i].y, positions[i].z, i);
    });
    std::vector<Index> first(positions.size());
    for (std::size_t i = 0; i < order.size(); ++i) {
        const bool repeats = i > 0 && positions[order[i]] == positions[order[i - 1]];
        first[order[i]] = repeats ? first[order[i - 1]] : order[i];
    }
    return first;
}

std::vector<Index> places_of_corners(const Mesh& mesh) {
    return gather(first_equal_positions(mesh.positions), mesh.corners);
}

}  // namespace rigmill
