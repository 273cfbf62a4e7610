#include "formats/x/import/mesh.h"

#include <algorithm>
#include <cstring>

#include <fmt/core.h>

#include "formats/x/import/vertex_data.h"
#include "formats/x/space.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

std::vector<Vec3> import_vectors(ImportSource& source, Index object) {
    const std::span<const float> reals = source.finite_reals(object);
    std::vector<Vec3> vectors;
    vectors.reserve(reals.size() / 3);
    for (std::size_t i = 0; i < reals.size(); i += 3) vectors.push_back(vector_at(&reals[i]));
    return vectors;
}

/// Mesh and MeshNormals both hold a count of vectors, a count of faces, and the faces.
struct FaceList {
    std::vector<Index> sizes;
    std::vector<Index> corners;
    Index largest = 0;

    explicit FaceList(const std::vector<std::uint32_t>& integers)
        : sizes(integers[1]), corners(integers.size() - 2 - sizes.size()) {
        const std::uint32_t* from = integers.data() + 2;
        Index* to = corners.data();
        for (Index& size : sizes) {
            size = *from++;
            if (size == 3)
                std::memcpy(to, from, 3 * sizeof(Index));  // Of a fixed size, so without a call.
            else
                std::copy_n(from, size, to);
            to += size;
            from += size;
        }
        for (const Index corner : corners) largest = std::max(largest, corner);
    }

    bool fits(std::size_t vectors) const { return corners.empty() || largest < vectors; }
};

void import_normals(ImportSource& source, Index object, Index mesh_object, Mesh& mesh) {
    const std::vector<std::uint32_t>& integers = source.values(object).integers;
    if (integers[0] == 0) return;
    // Some exporters leave the faces out when there is a normal for each vertex.
    if (integers[0] == mesh.positions.size() &&
        (integers[1] == 0 || integers == source.values(mesh_object).integers)) {
        mesh.normals = {import_vectors(source, object), {}};
        return;
    }
    FaceList faces(integers);
    if (faces.sizes != mesh.face_sizes)
        return source.warn("wrong-count", object,
                           "the faces are not the mesh's, so the normals are left out");
    if (!faces.fits(integers[0]))
        return source.warn("bad-index", object,
                           fmt::format("a face uses normal {} of {}, so the normals are left out",
                                       faces.largest, integers[0]));
    mesh.normals = {import_vectors(source, object), std::move(faces.corners)};
}

void import_uvs(ImportSource& source, Index object, Mesh& mesh) {
    const std::span<const float> reals = source.finite_reals(object);
    if (reals.empty()) return;
    std::vector<Vec2> uvs(mesh.positions.size());
    if (reals.size() / 2 != uvs.size())
        source.warn("wrong-count", object,
                    fmt::format("there are {} for {}", counted(reals.size() / 2, "coordinate pair"),
                                counted(uvs.size(), "vertex", "vertices")));
    for (std::size_t i = 0; i < std::min(uvs.size(), reals.size() / 2); ++i)
        uvs[i] = {reals[2 * i], reals[2 * i + 1]};
    mesh.uv_sets.push_back({std::move(uvs), {}});
}

void import_colours(ImportSource& source, Index object, Mesh& mesh) {
    const std::span<const float> reals = source.finite_reals(object);
    const auto vertices = std::span(source.values(object).integers).subspan(1);
    if (!vertices.empty()) mesh.colours.values.resize(mesh.positions.size(), Vec4(1));
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        const float* rgba = &reals[4 * i];
        if (vertices[i] < mesh.positions.size())
            mesh.colours.values[vertices[i]] = {rgba[0], rgba[1], rgba[2], rgba[3]};
        else
            source.warn("bad-index", object, "a colour is for a vertex that the mesh lacks");
    }
}

void import_material_list(ImportSource& source, Index object, MaterialImporter& importer,
                          Mesh& mesh) {
    std::vector<Index> materials = source.children(object, {Meaning::material});
    for (Index& material : materials)
        if (material != no_index) material = importer.material(material);
    const std::vector<std::uint32_t>& integers = source.values(object).integers;
    if (materials.empty() && integers[0] == 0) return;

    const auto listed = std::span(integers).subspan(2, integers[1]);
    mesh.face_materials.resize(mesh.face_sizes.size());
    bool in_range = true;
    for (std::size_t face = 0; face < mesh.face_sizes.size(); ++face) {
        // In a short list the last index repeats.
        const Index slot = listed.empty() ? 0 : listed[std::min(face, listed.size() - 1)];
        in_range = in_range && slot < materials.size();
        mesh.face_materials[face] = slot < materials.size() ? materials[slot] : no_index;
    }
    if (!in_range)
        source.warn("bad-index", object,
                    fmt::format("faces use more than its {}, and get none",
                                counted(materials.size(), "material")));
}

Bone import_bone(ImportSource& source, Index object, const Mesh& mesh) {
    const std::span<const float> reals = source.finite_reals(object);
    const auto vertices = std::span(source.values(object).integers).subspan(1);
    Bone bone{.name = source.values(object).strings[0],
              .inverse_bind = matrix_at(&reals[vertices.size()])};
    bone.vertices.reserve(vertices.size());
    bone.weights.reserve(vertices.size());
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        if (vertices[i] >= mesh.positions.size()) continue;
        bone.vertices.push_back(vertices[i]);
        bone.weights.push_back(reals[i]);
    }
    if (bone.vertices.size() < vertices.size())
        source.warn("bad-index", object,
                    fmt::format("'{}' has weights for vertices that the mesh lacks", bone.name));
    return bone;
}

void remove_empty_faces(Mesh& mesh) {
    std::size_t face = 0;
    std::erase_if(mesh.face_materials, [&](Index) { return mesh.face_sizes[face++] == 0; });
    std::erase(mesh.face_sizes, 0);
}

}  // namespace

Mesh import_mesh(ImportSource& source, Index object, MaterialImporter& materials) {
    Mesh mesh{.name = source.object(object).name,
              .positions = import_vectors(source, object),
              .origin = object};
    FaceList faces(source.values(object).integers);
    if (!faces.fits(mesh.positions.size()))
        throw source.error("bad-index", object,
                           fmt::format("a face uses vertex {}, but there are only {}",
                                       faces.largest, mesh.positions.size()));
    mesh.corners = std::move(faces.corners);
    mesh.face_sizes = std::move(faces.sizes);

    const std::vector<Index> children =
        source.children(object, {Meaning::normals, Meaning::texture_coords, Meaning::vertex_colours,
                                 Meaning::material_list, Meaning::decl_data, Meaning::fvf_data,
                                 Meaning::skin_header, Meaning::skin_weights, Meaning::mesh_cache});
    for (const Index child : children) {
        switch (source.meaning(child)) {
            case Meaning::normals: import_normals(source, child, object, mesh); break;
            case Meaning::texture_coords: import_uvs(source, child, mesh); break;
            case Meaning::vertex_colours: import_colours(source, child, mesh); break;
            case Meaning::material_list:
                import_material_list(source, child, materials, mesh);
                break;
            case Meaning::skin_weights:
                mesh.bones.push_back(import_bone(source, child, mesh));
                break;
            default: break;
        }
    }
    // These come second, because they add to what the standard objects gave.
    for (const Index child : children) {
        const Meaning meaning = source.meaning(child);
        if (meaning == Meaning::decl_data || meaning == Meaning::fvf_data)
            import_vertex_data(source, child, mesh);
    }
    if (std::ranges::count(mesh.face_sizes, 0u) > 0) remove_empty_faces(mesh);
    return mesh;
}

}  // namespace rigmill::x
