#include "formats/3ds/meshes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <fmt/core.h>
#include <glm/geometric.hpp>
#include <glm/mat4x3.hpp>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>

#include "lib/mesh/normals.h"
#include "lib/mesh/partition.h"
#include "lib/mesh/smoothing.h"
#include "lib/mesh/triangulate.h"
#include "lib/mesh/vertices.h"
#include "lib/scene/axes.h"
#include "lib/scene/finite_numbers.h"

namespace rigmill::tds {
namespace {

struct FaceRecord {
    std::array<std::uint16_t, 3> corners;
    std::uint16_t flags;
};

template <class T>
std::vector<T> counted_array(ByteReader in, std::string_view what) {
    return in.read_array<T>(in.read<std::uint16_t>(what), what);
}

template <class T>
std::vector<T> counted_array(const Chunk* chunk, std::string_view what) {
    return chunk ? counted_array<T>(chunk->reader(), what) : std::vector<T>();
}

template <class T>
Chunk with_counted_array(Chunk chunk, const std::vector<T>& values) {
    ByteWriter out;
    out.write(static_cast<std::uint16_t>(values.size()));
    out.write_array(values);
    chunk.data += out.finish();
    return chunk;
}

std::vector<Index> read_face_materials(const Chunk& faces, std::size_t count,
                                       const MaterialsByName& materials, Diagnostics& diagnostics) {
    std::vector<Index> of_face(count, no_index);
    for (const Chunk& group : faces.children) {
        if (group.id != Id::face_material) continue;
        ByteReader in = group.reader();
        const std::string name = in.read_terminated("a material's name");
        const auto members = counted_array<std::uint16_t>(in, "faces of a material");
        const auto material = materials.find(name);
        if (material == materials.end()) {
            if (!members.empty())
                diagnostics.warn("unknown-material", at_offset(group.offset),
                                 fmt::format("there is no material '{}'", to_utf8(name)));
            continue;
        }
        for (const std::uint16_t face : members)
            if (face < count) of_face[face] = material->second;
    }
    return of_face;
}

void read_faces(Mesh& mesh, const Chunk& chunk, const MaterialsByName& materials,
                Diagnostics& diagnostics) {
    const auto faces = counted_array<FaceRecord>(&chunk, "faces");
    const std::vector<Index> of_face =
        read_face_materials(chunk, faces.size(), materials, diagnostics);
    std::vector<Index> masks;
    if (const Chunk* groups = chunk.find(Id::smoothing_groups))
        masks =
            groups->reader().read_array<Index>(std::ssize(groups->data) / 4, "smoothing groups");
    masks.resize(faces.size());

    for (std::size_t f = 0; f < faces.size(); ++f) {
        if (std::ranges::max(faces[f].corners) >= mesh.positions.size()) {
            diagnostics.warn("bad-index", at_offset(chunk.offset),
                             "left out a face with a vertex that does not exist");
            continue;
        }
        mesh.corners.insert(mesh.corners.end(), faces[f].corners.begin(), faces[f].corners.end());
        mesh.face_materials.push_back(of_face[f]);
        mesh.smoothing_groups.push_back(masks[f]);
    }
    mesh.face_sizes.assign(mesh.face_materials.size(), 3);
    if (std::ranges::count(mesh.face_materials, no_index) == std::ssize(mesh.face_sizes))
        mesh.face_materials.clear();
}

// Leaves the mesh with smoothing groups in place of normals, and says if that shows.
void trade_normals_for_groups(Mesh& mesh, const WriteJob& job) {
    mesh.smoothing_groups = smoothing_groups_for(mesh);
    const Attribute<Vec3> wanted = std::exchange(mesh.normals, {});
    if (wanted.empty()) return;
    const Attribute<Vec3> implied = computed_normals(mesh);
    const float alike = std::cos(glm::radians(5.0f));
    for (std::size_t c = 0; c < mesh.corners.size(); ++c) {
        const Vec3& normal = mesh.value_at(implied, c);
        if (dot(unit_or(mesh.value_at(wanted, c), normal), normal) >= alike) continue;
        return job.diagnostics.warn("quantised", {},
                                    "3DS has smoothing groups in place of normals, which turns "
                                    "some of them by more than 5 degrees");
    }
}

Chunk faces_chunk(const Mesh& mesh, std::span<const std::string> material_names) {
    constexpr std::uint16_t all_edges_visible = 7;
    std::vector<FaceRecord> records(mesh.face_sizes.size(), {{}, all_edges_visible});
    for (std::size_t c = 0; c < mesh.corners.size(); ++c)
        records[c / 3].corners[c % 3] = static_cast<std::uint16_t>(mesh.corners[c]);
    Chunk chunk = with_counted_array({Id::faces}, records);

    for (const std::vector<Index>& faces : faces_by_material(mesh)) {
        const Index material = mesh.material_of(faces.front());
        if (material == no_index) continue;
        chunk.children.push_back(
            with_counted_array(text_chunk(Id::face_material, material_names[material]),
                               std::vector<std::uint16_t>(faces.begin(), faces.end())));
    }
    ByteWriter masks;
    masks.write_array(mesh.smoothing_groups);
    chunk.children.push_back({Id::smoothing_groups, masks.finish()});
    return chunk;
}

}  // namespace

Mesh read_mesh(const Chunk& chunk, const MaterialsByName& materials, Diagnostics& diagnostics) {
    const FiniteNumbers finite(diagnostics);
    Mesh mesh{.positions = counted_array<Vec3>(chunk.find(Id::vertices), "vertices")};
    for (Vec3& position : mesh.positions) position = finite(position);

    std::vector<Vec2> uvs = counted_array<Vec2>(chunk.find(Id::uvs), "UVs");
    if (!uvs.empty() && uvs.size() != mesh.positions.size()) {
        diagnostics.warn(
            "wrong-count", at_offset(chunk.offset),
            fmt::format("a mesh has {} UVs for {} vertices", uvs.size(), mesh.positions.size()));
        uvs.resize(mesh.positions.size(), Vec2(0));
    }
    for (Vec2& uv : uvs) uv = finite(Vec2(uv.x, 1 - uv.y));
    if (!uvs.empty()) mesh.uv_sets.push_back({std::move(uvs)});
    if (const Chunk* faces = chunk.find(Id::faces))
        read_faces(mesh, *faces, materials, diagnostics);
    return mesh;
}

Mat4 world_to_node(const Chunk& chunk, Diagnostics& diagnostics) {
    glm::dmat4 axes(chunk.value_of(Id::mesh_axes, glm::mat4x3(1)));
    const double volume = determinant(axes);
    if (volume < 0) axes[0] = -axes[0];
    if (std::isfinite(volume) && std::abs(volume) > 1e-30) return Mat4(inverse(axes));
    diagnostics.warn("bad-matrix", at_offset(chunk.offset),
                     "the axes of a mesh are flat or not finite, and are ignored");
    return Mat4(1);
}

Chunk mesh_axes_chunk(const Mat4& node_to_world) {
    return chunk_of(Id::mesh_axes, glm::mat4x3(node_to_world));
}

std::vector<Chunk> mesh_chunks(Mesh mesh, const Mat4& node_to_world,
                               std::span<const std::string> material_names, const WriteJob& job) {
    constexpr std::size_t most = 65535;
    mesh.colours = {};
    mesh.uv_sets.resize(std::min<std::size_t>(mesh.uv_sets.size(), 1));
    triangulate(mesh);
    trade_normals_for_groups(mesh, job);
    unify_vertices(mesh);

    std::vector<Mesh> parts = extract_meshes(mesh, limit_groups(mesh, all_faces(mesh), most, most));
    if (parts.size() > 1)
        job.diagnostics.note("mesh-cut", {},
                             fmt::format("cut up a mesh: 3DS holds {} vertices and faces", most));
    const AxisMap to_file = z_up_to_y_up.inverse();
    std::vector<Chunk> chunks;
    for (Mesh& part : parts) {
        std::vector<Chunk>& children = chunks.emplace_back(Chunk{Id::mesh}).children;
        for (Vec3& position : part.positions) position = to_file(position);
        children.push_back(with_counted_array({Id::vertices}, part.positions));
        for (Attribute<Vec2>& uvs : part.uv_sets) {
            for (Vec2& uv : uvs.values) uv.y = 1 - uv.y;
            children.push_back(with_counted_array({Id::uvs}, uvs.values));
        }
        children.push_back(mesh_axes_chunk(node_to_world));
        children.push_back(faces_chunk(part, material_names));
    }
    return chunks;
}

}  // namespace rigmill::tds
