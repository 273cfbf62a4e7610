#pragma once

#include <string>
#include <vector>

#include "lib/scene/index.h"
#include "lib/scene/transform.h"

namespace rigmill {

/// Values for the corners of a mesh. With no `indices` there is one value per position; otherwise
/// `indices` runs parallel to Mesh::corners. A mesh lacks the attribute if it has no values.
template <class T>
struct Attribute {
    std::vector<T> values;
    std::vector<Index> indices;

    bool empty() const { return values.empty(); }
    bool operator==(const Attribute&) const = default;
};

/// Further numbers for each position, `width` at a time. Tangents and binormals are directions in
/// their first three numbers; the others are not interpreted.
struct VertexData {
    enum class Usage { tangent, binormal, texture_coordinate, colour, other };

    Usage usage = Usage::other;
    Index set = 0;
    Index width = 1;
    std::vector<float> values;

    bool is_direction() const { return usage <= Usage::binormal && width >= 3; }
    bool operator==(const VertexData&) const = default;
};

/// One node's pull on a mesh. A skinned position is the weighted mean, over its bones, of
/// world(node) * inverse_bind * position; the node that holds the mesh moves only the positions
/// that no bone does. Weights are as the file had them and need not sum to 1.
struct Bone {
    std::string name;       ///< Of the node, even if the scene has no such node.
    Index node = no_index;  ///< If there is none, the bone has no effect.
    Mat4 inverse_bind{1};
    std::vector<Index> vertices;  ///< Into Mesh::positions.
    std::vector<float> weights;   ///< Parallel to `vertices`.

    bool operator==(const Bone&) const = default;
};

/// Another shape of a mesh: a blend shape, or one frame of vertex animation. The values are
/// absolute, and a morphed position is base + sum(weight * (target - base)).
struct MorphTarget {
    std::string name;
    std::vector<Vec3> positions;  ///< Parallel to Mesh::positions.
    std::vector<Vec3> normals;    ///< Parallel to Mesh::normals.values, or empty.

    bool operator==(const MorphTarget&) const = default;
};

/// Polygons, counter-clockwise from the front in the mesh's own space: as in glTF, a transform that
/// mirrors the mesh does not turn it inside out. A face of two corners is a line, of one a point.
struct Mesh {
    std::string name;
    std::vector<Vec3> positions;
    std::vector<Index> corners;         ///< Into `positions`, face after face.
    std::vector<Index> face_sizes;      ///< Corners in each face; at least 1.
    std::vector<Index> face_materials;  ///< Per face, into Scene::materials or no_index; or empty.
    std::vector<Index> smoothing_groups;  ///< Per face a bit mask, 0 for flat; or empty.

    Attribute<Vec3> normals;
    std::vector<Attribute<Vec2>> uv_sets;  ///< Origin at the top left.
    Attribute<Vec4> colours;               ///< RGBA, 0 to 1.
    std::vector<VertexData> vertex_data;

    std::vector<Bone> bones;
    std::vector<MorphTarget> targets;

    Index origin = no_index;  ///< See Source::document.

    Index material_of(std::size_t face) const {
        return face_materials.empty() ? no_index : face_materials[face];
    }

    /// Where in its values an attribute has the one for a corner.
    template <class T>
    Index index_at(const Attribute<T>& attribute, std::size_t corner) const {
        return attribute.indices.empty() ? corners[corner] : attribute.indices[corner];
    }

    template <class T>
    const T& value_at(const Attribute<T>& attribute, std::size_t corner) const {
        return attribute.values[index_at(attribute, corner)];
    }

    bool operator==(const Mesh&) const = default;
};

/// Calls `visit` with the normals, each UV set and the colours of a Mesh or const Mesh.
template <class AnyMesh, class Visit>
void for_each_attribute(AnyMesh& mesh, Visit&& visit) {
    visit(mesh.normals);
    for (auto& uvs : mesh.uv_sets) visit(uvs);
    visit(mesh.colours);
}

/// Calls `visit(face, first_corner, size)` for each face.
template <class Visit>
void for_each_face(const Mesh& mesh, Visit&& visit) {
    Index first = 0;
    for (Index face = 0; face < count_of(mesh.face_sizes); first += mesh.face_sizes[face++])
        visit(face, first, mesh.face_sizes[face]);
}

}  // namespace rigmill
