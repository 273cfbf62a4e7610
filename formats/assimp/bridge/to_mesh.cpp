#include <numeric>
#include <unordered_map>

#include "formats/assimp/bridge/convert.h"
#include "lib/mesh/gather.h"
#include "lib/mesh/remap.h"

namespace rigmill::assimp {
namespace {

// Assimp marks the normals of lines and points with NaN.
std::vector<Vec3> to_vectors(const aiVector3D* values, unsigned count) {
    std::vector<Vec3> vectors;
    for (const aiVector3D& v : items_of(values, count))
        vectors.push_back(std::isfinite(v.x + v.y + v.z) ? to_vector(v) : Vec3(0));
    return vectors;
}

void add_directions(Mesh& mesh, VertexData::Usage usage, const aiVector3D* values) {
    if (!values) return;
    VertexData& data = mesh.vertex_data.emplace_back(VertexData{usage, 0, 3});
    for (const Vec3& v : to_vectors(values, count_of(mesh.positions)))
        data.values.insert(data.values.end(), {v.x, v.y, v.z});
}

void add_attributes(Mesh& mesh, const aiMesh& source) {
    const unsigned count = count_of(mesh.positions);
    mesh.normals.values = to_vectors(source.mNormals, count);
    for (const aiVector3D* uvs : source.mTextureCoords) {
        if (!uvs || count == 0) continue;
        Attribute<Vec2>& set = mesh.uv_sets.emplace_back();
        for (const Vec3& uv : to_vectors(uvs, count)) set.values.emplace_back(uv.x, 1 - uv.y);
    }
    for (const aiColor4D& c : items_of(source.mColors[0], count))
        mesh.colours.values.emplace_back(c.r, c.g, c.b, c.a);
    for (Index set = 1; set < AI_MAX_NUMBER_OF_COLOR_SETS && source.mColors[set]; ++set) {
        VertexData& data =
            mesh.vertex_data.emplace_back(VertexData{VertexData::Usage::colour, set, 4});
        for (const aiColor4D& c : items_of(source.mColors[set], count))
            data.values.insert(data.values.end(), {c.r, c.g, c.b, c.a});
    }
    add_directions(mesh, VertexData::Usage::tangent, source.mTangents);
    add_directions(mesh, VertexData::Usage::binormal, source.mBitangents);
}

void add_faces(Mesh& mesh, const aiMesh& source) {
    for (const aiFace& face : items_of(source.mFaces, source.mNumFaces)) {
        const std::span<const unsigned> corners = items_of(face.mIndices, face.mNumIndices);
        for (const unsigned corner : corners)
            if (corner >= mesh.positions.size())
                throw Error("assimp", {}, "a face has a corner without a position");
        if (corners.empty()) continue;
        mesh.corners.insert(mesh.corners.end(), corners.begin(), corners.end());
        mesh.face_sizes.push_back(count_of(corners));
    }
    if (mesh.corners.empty()) {  // A cloud of points.
        mesh.corners.resize(mesh.positions.size());
        std::iota(mesh.corners.begin(), mesh.corners.end(), Index{0});
        mesh.face_sizes.assign(mesh.corners.size(), 1);
    }
    mesh.face_materials.assign(mesh.face_sizes.size(), source.mMaterialIndex);
}

void add_deformers(Mesh& mesh, const aiMesh& source) {
    for (const aiBone* bone : items_of(source.mBones, source.mNumBones)) {
        Bone& own = mesh.bones.emplace_back(
            Bone{to_text(bone->mName), no_index, to_mat4(bone->mOffsetMatrix)});
        for (const aiVertexWeight& pull : items_of(bone->mWeights, bone->mNumWeights)) {
            if (pull.mVertexId >= mesh.positions.size() || !(pull.mWeight > 0)) continue;
            own.vertices.push_back(pull.mVertexId);
            own.weights.push_back(pull.mWeight);
        }
    }
    for (const aiAnimMesh* shape : items_of(source.mAnimMeshes, source.mNumAnimMeshes)) {
        MorphTarget target{to_text(shape->mName), to_vectors(shape->mVertices, shape->mNumVertices),
                           to_vectors(shape->mNormals, shape->mNumVertices)};
        if (target.positions.size() != mesh.positions.size()) target.positions = mesh.positions;
        if (target.normals.size() != mesh.normals.values.size()) target.normals.clear();
        mesh.targets.push_back(std::move(target));
    }
}

// For each vertex, the bytes of everything that it has.
std::vector<std::string> vertex_records(const Mesh& mesh) {
    std::vector<std::string> records(mesh.positions.size());
    const auto add = [&](std::size_t vertex, const auto& value) {
        records[vertex].append(reinterpret_cast<const char*>(&value), sizeof(value));
    };
    const auto add_all = [&](const auto& values, std::size_t width = 1) {
        for (std::size_t i = 0; i < values.size(); ++i) add(i / width, values[i]);
    };
    add_all(mesh.positions);
    for_each_attribute(mesh, [&](const auto& attribute) { add_all(attribute.values); });
    for (const VertexData& data : mesh.vertex_data) add_all(data.values, data.width);
    for (const MorphTarget& target : mesh.targets) {
        add_all(target.positions);
        add_all(target.normals);
    }
    for (Index b = 0; b < count_of(mesh.bones); ++b) {
        for (std::size_t i = 0; i < mesh.bones[b].vertices.size(); ++i) {
            add(mesh.bones[b].vertices[i], b);
            add(mesh.bones[b].vertices[i], mesh.bones[b].weights[i]);
        }
    }
    return records;
}

// Most importers give every corner a vertex of its own. Assimp's step for joining them looks at
// neither weights nor morph targets.
void join_equal_vertices(Mesh& mesh) {
    const std::vector<std::string> records = vertex_records(mesh);
    std::unordered_map<std::string_view, Index> joined;
    std::vector<Index> sources;
    std::vector<Index> renumbered;
    for (Index vertex = 0; vertex < count_of(records); ++vertex) {
        const auto [entry, is_new] = joined.try_emplace(records[vertex], count_of(sources));
        if (is_new) sources.push_back(vertex);
        renumbered.push_back(entry->second);
    }
    mesh.corners = gather(renumbered, mesh.corners);
    VertexRemapper(mesh).remap(mesh, sources);
}

}  // namespace

Mesh to_mesh(const aiMesh& source) {
    Mesh mesh{.name = to_text(source.mName),
              .positions = to_vectors(source.mVertices, source.mNumVertices)};
    add_faces(mesh, source);
    add_attributes(mesh, source);
    add_deformers(mesh, source);
    join_equal_vertices(mesh);
    return mesh;
}

}  // namespace rigmill::assimp
