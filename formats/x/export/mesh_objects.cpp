#include <algorithm>
#include <bit>

#include "formats/x/constants.h"
#include "formats/x/export/parts.h"
#include "formats/x/space.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/triangulate.h"
#include "lib/mesh/vertices.h"
#include "lib/scene/faces.h"

namespace rigmill::x {
namespace {

/// Direct3D cuts every polygon into a fan, which folds over if it is concave.
bool fans_are_sound(const Mesh& mesh) {
    if (std::ranges::all_of(mesh.face_sizes, [](Index size) { return size == 3; })) return true;
    const Triangulation triangles = triangulation_of(mesh);
    const std::vector<Index> starts = face_starts(mesh);
    for (std::size_t i = 0; i < triangles.faces.size(); ++i)
        if (triangles.corners[3 * i] != starts[triangles.faces[i]]) return false;
    return true;
}

Values vectors_and_faces(const std::vector<Vec3>& vectors, std::vector<Index> corners,
                         const std::vector<Index>& face_sizes, bool is_mirrored) {
    Values values{.integers = {count_of(vectors), count_of(face_sizes)}};
    values.reals.reserve(3 * vectors.size());
    for (const Vec3& vector : vectors) put_vector(values.reals, vector);

    if (!is_mirrored) reverse_each_face(corners, face_sizes);
    values.integers.reserve(2 + face_sizes.size() + corners.size());
    auto corner = corners.begin();
    for (const Index size : face_sizes) {
        values.integers.push_back(size);
        for (Index i = 0; i < size; ++i) values.integers.push_back(*corner++);
    }
    return values;
}

Values uv_values(const std::vector<Vec2>& uvs) {
    Values values{.integers = {count_of(uvs)}};
    for (const Vec2& uv : uvs) put_numbers(values.reals, {uv.x, uv.y});
    return values;
}

Values colour_values(const std::vector<Vec4>& colours) {
    Values values{.integers = {count_of(colours)}};
    for (Index i = 0; i < count_of(colours); ++i) {
        values.integers.push_back(i);
        put_numbers(values.reals, {colours[i].r, colours[i].g, colours[i].b, colours[i].a});
    }
    return values;
}

void export_material_list(Exporter& exporter, const Mesh& mesh) {
    if (std::ranges::all_of(mesh.face_materials, [](Index m) { return m == no_index; })) return;
    std::vector<Index> used;
    std::unordered_map<Index, Index> slots;
    Values values{.integers = {0, count_of(mesh.face_materials)}};
    for (const Index material : mesh.face_materials) {
        const auto [slot, is_new] = slots.try_emplace(material, count_of(used));
        if (is_new) used.push_back(material);
        values.integers.push_back(slot->second);
    }
    values.integers[0] = count_of(used);
    exporter.out.open(Meaning::material_list, {}, std::move(values));
    for (const Index material : used)
        exporter.out.add_reference(material == no_index ? exporter.default_material_name
                                                        : exporter.material_names[material]);
    exporter.out.close();
}

std::uint32_t decl_usage_of(const VertexData& data) {
    switch (data.usage) {
        case VertexData::Usage::tangent: return decl_usage::tangent;
        case VertexData::Usage::binormal: return decl_usage::binormal;
        case VertexData::Usage::colour: return decl_usage::colour;
        default: return decl_usage::texture_coordinate;
    }
}

/// Further UV sets and vertex data, all as floats. Data of no known usage goes into texture
/// coordinates, as is the custom.
void export_decl_data(Exporter& exporter, const Mesh& mesh) {
    std::vector<VertexData> elements;
    for (std::size_t set = 1; set < mesh.uv_sets.size(); ++set)
        elements.push_back({VertexData::Usage::texture_coordinate, 0, 2,
                            uv_values(mesh.uv_sets[set].values).reals});
    for (const VertexData& data : mesh.vertex_data) {
        if (data.width <= 4)
            elements.push_back(data);
        else
            exporter.job.dropped("vertex data of more than four numbers",
                                 "DeclData has no such type");
    }
    if (elements.empty()) return;

    Values values{.integers = {count_of(elements)}};
    std::unordered_map<std::uint32_t, std::uint32_t> next_set{
        {decl_usage::texture_coordinate, mesh.uv_sets.empty() ? 0 : 1},
        {decl_usage::colour, mesh.colours.empty() ? 0 : 1}};
    Index stride = 0;
    for (const VertexData& data : elements) {
        const std::uint32_t usage = decl_usage_of(data);
        values.integers.insert(values.integers.end(),
                               {decl_type::float1 + data.width - 1, 0, usage, next_set[usage]++});
        stride += data.width;
    }
    values.integers.push_back(stride * count_of(mesh.positions));
    for (std::size_t vertex = 0; vertex < mesh.positions.size(); ++vertex) {
        for (const VertexData& data : elements) {
            for (Index i = 0; i < data.width; ++i) {
                const float value = data.values[vertex * data.width + i];
                values.integers.push_back(
                    std::bit_cast<std::uint32_t>(i == 2 && data.is_direction() ? -value : value));
            }
        }
    }
    exporter.out.add(Meaning::decl_data, std::move(values));
}

void carry_mesh_children(Exporter& exporter, const Mesh& mesh, const Values& geometry) {
    const Object* origin = exporter.origin(mesh.origin, Meaning::mesh);
    if (!origin) return;
    // What is derived from the faces holds only while they are the same.
    const Meaning stale =
        origin->values->integers == geometry.integers ? Meaning::skin_header : Meaning::mesh_cache;
    exporter.carry_children(mesh.origin, Meaning::mesh,
                            {Meaning::normals, Meaning::texture_coords, Meaning::vertex_colours,
                             Meaning::material_list, Meaning::decl_data, Meaning::fvf_data,
                             Meaning::skin_header, Meaning::skin_weights, stale});
}

}  // namespace

std::optional<Mesh> prepared_mesh(const Exporter& exporter, const Mesh& mesh) {
    const bool has_lines =
        std::ranges::any_of(mesh.face_sizes, [](Index size) { return size < 3; });
    const bool needs_triangles = has_lines || (!exporter.source && !fans_are_sound(mesh));
    const bool needs_normals = mesh.normals.empty() && !mesh.smoothing_groups.empty();
    // Players match the vertices of poses after D3DX has split them by normal.
    const bool needs_unifying =
        !mesh.colours.indices.empty() || (!mesh.targets.empty() && !mesh.normals.indices.empty()) ||
        std::ranges::any_of(mesh.uv_sets, [](const auto& uvs) { return !uvs.indices.empty(); });
    if (!needs_triangles && !needs_normals && !needs_unifying) return std::nullopt;

    Mesh prepared = mesh;
    if (has_lines) exporter.job.dropped("lines and points", ".X has only polygons");
    if (needs_triangles) triangulate(prepared);
    if (needs_normals) prepared.normals = computed_normals(prepared);
    Attribute<Vec3> indexed_normals;
    if (prepared.targets.empty() && !prepared.normals.indices.empty())
        std::swap(indexed_normals, prepared.normals);
    unify_vertices(prepared);
    if (!indexed_normals.empty()) prepared.normals = std::move(indexed_normals);
    return prepared;
}

void export_mesh(Exporter& exporter, const Mesh& mesh, Index node, bool is_mirrored) {
    DocumentBuilder& out = exporter.out;
    const Index object =
        out.open(Meaning::mesh, exporter.claim_name(exporter.names, mesh.name, "mesh", false),
                 vectors_and_faces(mesh.positions, mesh.corners, mesh.face_sizes, is_mirrored));
    if (!mesh.normals.empty()) {
        const std::vector<Index>& indices =
            mesh.normals.indices.empty() ? mesh.corners : mesh.normals.indices;
        out.add(Meaning::normals,
                vectors_and_faces(mesh.normals.values, indices, mesh.face_sizes, is_mirrored));
    }
    if (!mesh.uv_sets.empty()) out.add(Meaning::texture_coords, uv_values(mesh.uv_sets[0].values));
    if (!mesh.colours.empty()) out.add(Meaning::vertex_colours, colour_values(mesh.colours.values));
    export_material_list(exporter, mesh);
    export_decl_data(exporter, mesh);
    carry_mesh_children(exporter, mesh, *out.objects()[object].values);
    if (!mesh.bones.empty()) export_skin(exporter, mesh, node);
    out.close();
}

}  // namespace rigmill::x
