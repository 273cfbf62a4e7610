#include "formats/iwf/meshes.h"

#include <algorithm>
#include <numeric>

#include <glm/common.hpp>

#include "formats/iwf/records.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/partition.h"
#include "lib/mesh/triangulate.h"
#include "lib/mesh/vertices.h"
#include "lib/scene/axes.h"
#include "lib/scene/faces.h"
#include "lib/scene/finite_numbers.h"

namespace rigmill::iwf {
namespace {

// Calls `add` with each face of a sequence of vertices. Returns whether the primitive is known.
template <class Add>
bool for_each_primitive(Primitive primitive, std::span<const Index> sequence, Add add) {
    const auto runs = [&](std::size_t size, std::size_t step) {
        for (std::size_t i = 0; i + size <= sequence.size(); i += step)
            add(sequence.subspan(i, size));
        return true;
    };
    switch (primitive) {
        case Primitive::triangle_fan: return sequence.size() < 3 || runs(sequence.size(), 1);
        case Primitive::triangle_list: return runs(3, 3);
        case Primitive::line_strip: return runs(2, 1);
        case Primitive::line_list: return runs(2, 2);
        case Primitive::point_list: return runs(1, 1);
        case Primitive::triangle_strip:
            for (std::size_t i = 0; i + 3 <= sequence.size(); ++i)
                add(std::array{sequence[i], sequence[i + 1 + i % 2], sequence[i + 2 - i % 2]});
            return true;
    }
    return sequence.empty();
}

void add_faces(Mesh& mesh, const Geometry& geometry,
               const std::function<Index(const Look&)>& material_for, const Location& where,
               Diagnostics& diagnostics) {
    std::vector<Index> in_order;
    Index first_vertex = 0;
    Index first_index = 0;
    for (const Surface& surface : geometry.surfaces) {
        const Index material = material_for(surface.look);
        const auto add = [&](std::span<const Index> face) {
            if (*std::ranges::max_element(face) >= surface.vertex_count) {
                return diagnostics.warn("bad-index", where,
                                        "dropped a face that uses a vertex its surface lacks");
            }
            for (const Index vertex : face) mesh.corners.push_back(first_vertex + vertex);
            mesh.face_sizes.push_back(count_of(face));
            mesh.face_materials.push_back(material);
        };
        in_order.resize(surface.vertex_count);
        std::iota(in_order.begin(), in_order.end(), Index{0});
        const auto indexed = std::span(geometry.indices).subspan(first_index, surface.index_count);
        if (!for_each_primitive(surface.primitive, indexed.empty() ? in_order : indexed, add))
            diagnostics.warn("unsupported", where, "dropped a surface of an unknown kind");
        first_vertex += surface.vertex_count;
        first_index += surface.index_count;
    }
}

// A vertex without a normal takes its surface's, or failing that its faces'.
void complete_normals(Mesh& mesh, std::span<const Surface> surfaces) {
    const auto has_normal = [](const Surface& surface) { return surface.normal != Vec3(0); };
    std::vector<Vec3>& normals = mesh.normals.values;
    if (normals.empty() && std::ranges::none_of(surfaces, has_normal)) return;

    normals.resize(mesh.positions.size(), Vec3(0));
    std::vector<Vec3> computed;
    Index vertex = 0;
    for (const Surface& surface : surfaces) {
        for (const Index end = vertex + surface.vertex_count; vertex < end; ++vertex) {
            if (normals[vertex] == Vec3(0)) normals[vertex] = surface.normal;
            if (normals[vertex] != Vec3(0)) continue;
            if (computed.empty()) computed = smooth_normals(mesh, mesh.positions);
            normals[vertex] = computed[vertex];
        }
    }
}

void mirror_mesh(Mesh& mesh) {
    for (Vec3& position : mesh.positions) position = mirror_z(position);
    for (Vec3& normal : mesh.normals.values) normal = mirror_z(normal);
    reverse_winding(mesh);
}

// Every face of the mesh has `corners` corners.
void add_surfaces(Geometry& geometry, const Mesh& mesh, Primitive primitive, std::size_t corners,
                  std::span<const Look> looks) {
    const auto extend = [](auto& all, const auto& more) {
        all.insert(all.end(), more.begin(), more.end());
    };
    const FaceGroups groups =
        limit_groups(mesh, faces_by_material(mesh), most_per_surface, most_per_surface / corners);
    for (const Mesh& part : extract_meshes(mesh, groups)) {
        const Index material = part.material_of(0);
        const Vec3 area = area_vector(part.positions, std::span(part.corners).first(corners));
        geometry.surfaces.push_back({material == no_index ? Look{} : looks[material],
                                     unit_or(area, part.normals.values[0]), primitive,
                                     count_of(part.positions), count_of(part.corners)});
        extend(geometry.positions, part.positions);
        extend(geometry.normals, part.normals.values);
        extend(geometry.indices, part.corners);
        for (const Vec4& colour : part.colours.values)
            geometry.colours.push_back(packed_colour(colour));
        for (std::size_t set = 0; set < part.uv_sets.size(); ++set)
            extend(geometry.uv_sets[set], part.uv_sets[set].values);
    }
}

}  // namespace

Mesh to_mesh(Geometry geometry, const std::function<Index(const Look&)>& material_for,
             const Location& where, Diagnostics& diagnostics) {
    const FiniteNumbers finite(diagnostics, where);
    finite.repair(geometry.positions, geometry.normals, geometry.uv_sets);
    for (Surface& surface : geometry.surfaces) finite.repair(surface.normal);

    Mesh mesh{.positions = std::move(geometry.positions), .normals = {std::move(geometry.normals)}};
    for (std::vector<Vec2>& uvs : geometry.uv_sets) mesh.uv_sets.push_back({std::move(uvs)});
    for (const std::uint32_t argb : geometry.colours)
        mesh.colours.values.push_back(unpacked_colour(argb));
    add_faces(mesh, geometry, material_for, where, diagnostics);
    complete_normals(mesh, geometry.surfaces);
    mirror_mesh(mesh);
    return mesh;
}

Geometry to_geometry(Mesh mesh, std::span<const Look> looks) {
    // Games read a normal and texture coordinates from every vertex.
    if (mesh.normals.empty()) mesh.normals = computed_normals(mesh);
    if (mesh.uv_sets.empty())
        mesh.uv_sets.push_back({std::vector<Vec2>(mesh.positions.size(), Vec2(0))});
    mesh.uv_sets.resize(std::min(mesh.uv_sets.size(), most_channels));
    unify_vertices(mesh);
    mirror_mesh(mesh);

    FaceGroups points_and_lines(2);
    for (Index face = 0; face < count_of(mesh.face_sizes); ++face)
        if (mesh.face_sizes[face] < 3) points_and_lines[mesh.face_sizes[face] - 1].push_back(face);
    const std::vector<Mesh> thin = extract_meshes(mesh, points_and_lines);
    triangulate(mesh);

    Geometry geometry;
    geometry.uv_sets.resize(mesh.uv_sets.size());
    add_surfaces(geometry, mesh, Primitive::triangle_list, 3, looks);
    add_surfaces(geometry, thin[1], Primitive::line_list, 2, looks);
    add_surfaces(geometry, thin[0], Primitive::point_list, 1, looks);
    return geometry;
}

}  // namespace rigmill::iwf
