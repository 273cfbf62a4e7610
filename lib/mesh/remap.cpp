#include "lib/mesh/remap.h"

namespace rigmill {
namespace {

IndexGroups pulls_by_vertex(const Mesh& mesh) {
    std::vector<Index> vertices;
    for (const Bone& bone : mesh.bones)
        vertices.insert(vertices.end(), bone.vertices.begin(), bone.vertices.end());
    return {vertices, mesh.bones.empty() ? 0 : mesh.positions.size()};
}

std::vector<VertexData> vertex_data_over(const Mesh& mesh, std::span<const Index> sources) {
    std::vector<VertexData> result;
    result.reserve(mesh.vertex_data.size());
    for (const VertexData& old : mesh.vertex_data) {
        std::vector<float>& values =
            result.emplace_back(VertexData{old.usage, old.set, old.width}).values;
        values.reserve(sources.size() * old.width);
        for (const std::size_t source : sources) {
            const float* first = &old.values[source * old.width];
            values.insert(values.end(), first, first + old.width);
        }
    }
    return result;
}

}  // namespace

VertexRemapper::VertexRemapper(const Mesh& mesh) : mesh_(mesh), pulls_on_(pulls_by_vertex(mesh)) {
    for (Index bone = 0; bone < count_of(mesh.bones); ++bone)
        for (const float weight : mesh.bones[bone].weights) pulls_.emplace_back(bone, weight);
}

std::vector<Bone> VertexRemapper::bones_over(std::span<const Index> sources) const {
    std::vector<Bone> bones;
    bones.reserve(mesh_.bones.size());
    for (const Bone& old : mesh_.bones) bones.push_back({old.name, old.node, old.inverse_bind});
    for (Index vertex = 0; !bones.empty() && vertex < count_of(sources); ++vertex) {
        for (const Index pull : pulls_on_[sources[vertex]]) {
            const auto [bone, weight] = pulls_[pull];
            bones[bone].vertices.push_back(vertex);
            bones[bone].weights.push_back(weight);
        }
    }
    return bones;
}

void VertexRemapper::remap(Mesh& to, std::span<const Index> sources,
                           const ValueChoice& choose) const {
    to.positions = gather(mesh_.positions, sources);
    to.bones = bones_over(sources);
    to.vertex_data = vertex_data_over(mesh_, sources);

    std::vector<Index> chosen;
    const auto remap_attribute = [&](const auto& old, auto& now) {
        std::span<const Index> picks = sources;
        if (!old.indices.empty()) {
            chosen = choose(old.indices, now.indices);
            picks = chosen;
        }
        now.values = gather(old.values, picks);
        return picks;
    };
    remap_attribute(mesh_.colours, to.colours);
    to.uv_sets.resize(mesh_.uv_sets.size());
    for (std::size_t set = 0; set < to.uv_sets.size(); ++set)
        remap_attribute(mesh_.uv_sets[set], to.uv_sets[set]);
    const std::span<const Index> normal_picks = remap_attribute(mesh_.normals, to.normals);
    to.targets.resize(mesh_.targets.size());
    for (std::size_t i = 0; i < to.targets.size(); ++i) {
        const MorphTarget& old = mesh_.targets[i];
        to.targets[i] = {old.name, gather(old.positions, sources),
                         gather(old.normals, normal_picks)};
    }
}

}  // namespace rigmill
