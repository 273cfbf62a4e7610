#include "lib/physics/cloth/sides.h"

#include <algorithm>
#include <map>

#include "lib/mesh/vertices.h"
#include "lib/scene/look.h"

namespace rigmill::physics::cloth {
namespace {

struct FaceCorners {
    Index face = 0;
    Index first = 0;
    Index size = 0;
};

/// The polygons whose points no other polygon has too.
std::vector<FaceCorners> faces_without_backs(const Mesh& mesh, const Fabric& fabric) {
    const auto points_of = [&](const FaceCorners& face) {
        std::vector<Index> points(face.size);
        for (Index i = 0; i < face.size; ++i)
            points[i] = fabric.point_of[mesh.corners[face.first + i]];
        std::ranges::sort(points);
        return points;
    };
    std::vector<FaceCorners> faces;
    std::map<std::vector<Index>, int> uses;
    for_each_face(mesh, [&](Index face, Index first, Index size) {
        if (size >= 3) ++uses[points_of(faces.emplace_back(FaceCorners{face, first, size}))];
    });
    std::erase_if(faces, [&](const FaceCorners& face) { return uses[points_of(face)] > 1; });
    return faces;
}

void append_opposites(std::vector<Vec3>& normals) {
    const std::size_t count = normals.size();
    normals.reserve(2 * count);
    for (std::size_t i = 0; i < count; ++i) normals.push_back(-normals[i]);
}

}  // namespace

void make_two_sided(Scene& scene, Index mesh_index, const Fabric& fabric) {
    Mesh& mesh = scene.meshes[mesh_index];
    Index plain = no_index;
    for (const FaceCorners& face : faces_without_backs(mesh, fabric)) {
        mesh.face_materials.resize(mesh.face_sizes.size(), no_index);
        Index& material = mesh.face_materials[face.face];
        if (material == no_index && plain == no_index)
            plain = append(scene.materials, {.name = "cloth", .diffuse = plain_grey});
        if (material == no_index) material = plain;
        scene.materials[material].two_sided = true;
    }
}

void add_back_faces(Mesh& mesh, const Fabric& fabric) {
    const std::vector<FaceCorners> faces = faces_without_backs(mesh, fabric);
    if (faces.empty()) return;
    const Index front_normals = count_of(mesh.normals.values);
    append_opposites(mesh.normals.values);
    for (MorphTarget& target : mesh.targets) append_opposites(target.normals);

    const auto repeat = [](std::vector<Index>& values, Index i) {
        if (!values.empty()) values.push_back(values[i]);
    };
    for (const auto [face, first, size] : faces) {
        // From the same first corner, so that a quad folds along the same diagonal on both sides.
        for (Index i = 0; i < size; ++i) {
            const Index corner = first + (size - i) % size;
            repeat(mesh.corners, corner);
            for_each_attribute(mesh, [&](auto& attribute) { repeat(attribute.indices, corner); });
            mesh.normals.indices.back() += front_normals;
        }
        repeat(mesh.face_sizes, face);
        repeat(mesh.face_materials, face);
        repeat(mesh.smoothing_groups, face);
    }
    // MD2 smooths all the faces at a vertex, and a front and a back would cancel out.
    unify_vertices(mesh);
}

}  // namespace rigmill::physics::cloth
