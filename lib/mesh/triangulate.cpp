#include "lib/mesh/triangulate.h"

#include <algorithm>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "lib/mesh/ear_clipping.h"
#include "lib/mesh/gather.h"
#include "lib/scene/faces.h"

namespace rigmill {
namespace {

bool fan_folds_over(const Mesh& mesh, std::span<const Index> polygon, const Vec3& normal) {
    const Vec3& apex = mesh.positions[polygon[0]];
    float folded = 0;
    for (std::size_t i = 2; i < polygon.size(); ++i) {
        const Vec3 area =
            cross(mesh.positions[polygon[i - 1]] - apex, mesh.positions[polygon[i]] - apex);
        folded -= std::min(dot(area, normal), 0.0f);
    }
    return folded > 1e-5f * dot(normal, normal);
}

/// As seen against the normal, on the plane of two axes. A polygon that lies in it stays exact.
std::vector<glm::dvec2> flattened(const Mesh& mesh, std::span<const Index> polygon,
                                  const glm::dvec3& normal) {
    const glm::dvec3 size = abs(normal);
    const int w = size.x > std::max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
    const int u = (w + (normal[w] > 0 ? 1 : 2)) % 3;
    const int v = 3 - u - w;
    const glm::dvec3 start = mesh.positions[polygon[0]];
    std::vector<glm::dvec2> points;
    points.reserve(polygon.size());
    for (const Index vertex : polygon) {
        const glm::dvec3 p = glm::dvec3(mesh.positions[vertex]) - start;
        const glm::dvec3 on_plane = p - normal * (p[w] / normal[w]);
        points.emplace_back(on_plane[u], on_plane[v]);
    }
    return points;
}

void cut_polygon(const Mesh& mesh, Index first, Index size, std::vector<Index>& triangles) {
    const auto polygon = std::span(mesh.corners).subspan(first, size);
    const Vec3 normal = area_vector(mesh.positions, polygon);
    if (fan_folds_over(mesh, polygon, normal) && normal != Vec3(0)) {
        for (const Index corner : clip_ears(flattened(mesh, polygon, normal)))
            triangles.push_back(first + corner);
        return;
    }
    for (Index i = 2; i < size; ++i)
        triangles.insert(triangles.end(), {first, first + i - 1, first + i});
}

}  // namespace

Triangulation triangulation_of(const Mesh& mesh) {
    Triangulation result;
    result.faces.reserve(triangle_count(mesh));
    result.corners.reserve(3 * result.faces.capacity());
    for_each_face(mesh, [&](Index face, Index first, Index size) {
        if (size == 3) result.corners.insert(result.corners.end(), {first, first + 1, first + 2});
        if (size > 3) cut_polygon(mesh, first, size, result.corners);
        result.faces.resize(result.corners.size() / 3, face);
    });
    return result;
}

void triangulate(Mesh& mesh) {
    if (std::ranges::all_of(mesh.face_sizes, [](Index size) { return size == 3; })) return;
    const Triangulation triangles = triangulation_of(mesh);
    mesh.corners = gather(mesh.corners, triangles.corners);
    mesh.face_sizes.assign(triangles.faces.size(), 3);
    mesh.face_materials = gather(mesh.face_materials, triangles.faces);
    mesh.smoothing_groups = gather(mesh.smoothing_groups, triangles.faces);
    for_each_attribute(mesh, [&](auto& attribute) {
        if (attribute.indices.empty()) return;
        attribute.indices = gather(attribute.indices, triangles.corners);
        if (attribute.indices.empty()) attribute.values.clear();
    });
    std::erase_if(mesh.uv_sets, [](const Attribute<Vec2>& uvs) { return uvs.empty(); });
    if (mesh.normals.empty())
        for (MorphTarget& target : mesh.targets) target.normals.clear();
}

}  // namespace rigmill
