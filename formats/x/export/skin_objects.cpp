#include <algorithm>

#include "formats/x/export/parts.h"
#include "formats/x/space.h"
#include "lib/mesh/gather.h"

namespace rigmill::x {
namespace {

/// D3DX takes weights as they are, and puts a vertex without any at the origin. So they are made to
/// sum to 1, and the mesh's own frame takes the vertices that no bone moves.
std::vector<Bone> playable_bones(const Mesh& mesh, Index node) {
    std::vector<float> sums(mesh.positions.size());
    for (const Bone& bone : mesh.bones)
        for (std::size_t i = 0; i < bone.vertices.size() && bone.node != no_index; ++i)
            sums[bone.vertices[i]] += bone.weights[i];

    constexpr float rounding = 1e-4f;
    std::vector<Bone> bones = mesh.bones;
    for (Bone& bone : bones)
        for (std::size_t i = 0; i < bone.vertices.size() && bone.node != no_index; ++i)
            if (const float sum = sums[bone.vertices[i]]; sum > 0 && std::abs(sum - 1) > rounding)
                bone.weights[i] /= sum;

    Bone holder{.node = node};
    for (Index vertex = 0; vertex < count_of(sums); ++vertex)
        if (sums[vertex] <= 0) holder.vertices.push_back(vertex);
    holder.weights.assign(holder.vertices.size(), 1);
    if (!holder.vertices.empty()) bones.push_back(std::move(holder));
    return bones;
}

/// The most bones on one vertex and on one face, and the number of bones.
Values skin_header_values(const Mesh& mesh, const std::vector<Bone>& bones) {
    std::vector<Index> vertices;
    std::vector<Index> owners;
    for (Index bone = 0; bone < count_of(bones); ++bone) {
        vertices.insert(vertices.end(), bones[bone].vertices.begin(), bones[bone].vertices.end());
        owners.resize(vertices.size(), bone);
    }
    const IndexGroups pulls(vertices, mesh.positions.size());
    Index per_vertex = 0;
    for (Index vertex = 0; vertex < count_of(mesh.positions); ++vertex)
        per_vertex = std::max(per_vertex, count_of(pulls[vertex]));

    Index per_face = 0;
    std::vector<Index> last_face(bones.size(), no_index);
    for_each_face(mesh, [&](Index face, Index first, Index size) {
        Index count = 0;
        for (const Index vertex : std::span(mesh.corners).subspan(first, size))
            for (const Index pull : pulls[vertex])
                count += std::exchange(last_face[owners[pull]], face) != face ? 1 : 0;
        per_face = std::max(per_face, count);
    });
    return {.integers = {per_vertex, per_face, count_of(bones)}};
}

}  // namespace

void export_skin(Exporter& exporter, const Mesh& mesh, Index node) {
    std::vector<Bone> bones = playable_bones(mesh, node);
    // glTF lists a whole skeleton, and here each bone would take a place in the matrix palette.
    if (!exporter.source)
        std::erase_if(bones, [](const Bone& bone) { return bone.vertices.empty(); });
    exporter.out.add(Meaning::skin_header, skin_header_values(mesh, bones));
    for (const Bone& bone : bones) {
        Values values{.integers = {count_of(bone.vertices)},
                      .reals = bone.weights,
                      .strings = {exporter.name_of(bone)}};
        values.integers.insert(values.integers.end(), bone.vertices.begin(), bone.vertices.end());
        put_matrix(values.reals, bone.inverse_bind);
        exporter.out.add(Meaning::skin_weights, std::move(values));
    }
}

}  // namespace rigmill::x
