#include "lib/scene/faces.h"

#include <algorithm>
#include <numeric>

#include <glm/geometric.hpp>

namespace rigmill {

std::size_t triangle_count(const Mesh& mesh) {
    std::size_t count = 0;
    for (const Index size : mesh.face_sizes) count += std::max<Index>(size, 2) - 2;
    return count;
}

std::vector<Index> face_starts(const Mesh& mesh) {
    std::vector<Index> starts(mesh.face_sizes.size() + 1);
    std::partial_sum(mesh.face_sizes.begin(), mesh.face_sizes.end(), starts.begin() + 1);
    return starts;
}

std::vector<std::array<Index, 2>> edges_of(const Mesh& mesh) {
    std::vector<std::array<Index, 2>> edges;
    edges.reserve(mesh.corners.size());
    for_each_face(mesh, [&](Index, Index first, Index size) {
        for (Index i = 0; i < size; ++i) {
            const Index a = mesh.corners[first + i];
            const Index b = mesh.corners[first + (i + 1) % size];
            edges.push_back({std::min(a, b), std::max(a, b)});
        }
    });
    return edges;
}

Vec3 area_vector(std::span<const Vec3> positions, std::span<const Index> polygon) {
    Vec3 sum(0);
    for (std::size_t i = 2; i < polygon.size(); ++i) {
        const Vec3& apex = positions[polygon[0]];
        sum += cross(positions[polygon[i - 1]] - apex, positions[polygon[i]] - apex);
    }
    return sum;
}

void reverse_each_face(std::span<Index> per_corner, std::span<const Index> face_sizes) {
    if (per_corner.empty()) return;
    auto first = per_corner.begin();
    for (const Index size : face_sizes) {
        if (size == 3)
            std::swap(first[1], first[2]);  // The usual face needs no loop.
        else
            std::reverse(first + 1, first + size);
        first += size;
    }
}

void reverse_winding(Mesh& mesh) {
    reverse_each_face(mesh.corners, mesh.face_sizes);
    for_each_attribute(
        mesh, [&](auto& attribute) { reverse_each_face(attribute.indices, mesh.face_sizes); });
}

void turn_inside_out(Mesh& mesh) {
    reverse_winding(mesh);
    for (Vec3& normal : mesh.normals.values) normal = -normal;
    for (MorphTarget& target : mesh.targets)
        for (Vec3& normal : target.normals) normal = -normal;
}

}  // namespace rigmill
