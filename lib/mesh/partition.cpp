#include "lib/mesh/partition.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "lib/mesh/gather.h"
#include "lib/mesh/vertices.h"
#include "lib/scene/faces.h"

namespace rigmill {
namespace {

// compact, for indices from `least` on that span `range` numbers.
std::vector<Index> compact_by_table(std::vector<Index>& indices, Index least, std::size_t range) {
    std::vector<Index> new_numbers(range, no_index);
    for (const Index index : indices) new_numbers[index - least] = 0;
    std::vector<Index> used;
    for (Index i = 0; i < range; ++i)
        if (new_numbers[i] != no_index) new_numbers[i] = append(used, least + i);
    for (Index& index : indices) index = new_numbers[index - least];
    return used;
}

// Renumbers `indices` from 0 without gaps, keeping their order. Returns the old numbers.
std::vector<Index> compact(std::vector<Index>& indices) {
    if (indices.empty()) return {};
    // The vertices of one part mostly lie together, and then need no sorting.
    const auto [least, most] = std::ranges::minmax(indices);
    if (most - least < 8 * indices.size())
        return compact_by_table(indices, least, std::size_t{most - least} + 1);

    std::vector<Index> used = indices;
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    for (Index& index : indices)
        index = static_cast<Index>(std::ranges::lower_bound(used, index) - used.begin());
    return used;
}

// A mesh's weights by vertex, so that a part costs only as much as its own.
class SkinByVertex {
public:
    explicit SkinByVertex(const Mesh& mesh) : mesh_(mesh), pulls_on_(pulls_by_vertex(mesh)) {
        for (Index bone = 0; bone < count_of(mesh.bones); ++bone)
            for (const float weight : mesh.bones[bone].weights) pulls_.emplace_back(bone, weight);
    }

    // The bones of a part whose vertices are `sources`.
    std::vector<Bone> bones_over(std::span<const Index> sources) const {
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

private:
    static IndexGroups pulls_by_vertex(const Mesh& mesh) {
        std::vector<Index> vertices;
        for (const Bone& bone : mesh.bones)
            vertices.insert(vertices.end(), bone.vertices.begin(), bone.vertices.end());
        return {vertices, mesh.bones.empty() ? 0 : mesh.positions.size()};
    }

    const Mesh& mesh_;
    IndexGroups pulls_on_;
    std::vector<std::pair<Index, float>> pulls_;  // The bone and weight of each.
};

Mesh extract_mesh(const Mesh& mesh, std::span<const Index> starts, const SkinByVertex& skin,
                  std::span<const Index> faces) {
    std::vector<Index> corners;
    for (const Index face : faces)
        for (Index c = starts[face]; c < starts[face + 1]; ++c) corners.push_back(c);

    Mesh part{.name = mesh.name,
              .corners = gather(mesh.corners, corners),
              .face_sizes = gather(mesh.face_sizes, faces),
              .face_materials = gather(mesh.face_materials, faces),
              .smoothing_groups = gather(mesh.smoothing_groups, faces)};
    const std::vector<Index> sources = compact(part.corners);
    part.positions = gather(mesh.positions, sources);
    part.bones = skin.bones_over(sources);
    part.vertex_data = vertex_data_for(mesh, sources);

    const auto extract = [&](const auto& from, auto& to) {
        to.indices = gather(from.indices, corners);
        std::vector<Index> picks = to.indices.empty() ? sources : compact(to.indices);
        to.values = gather(from.values, picks);
        return picks;
    };
    const std::vector<Index> normal_picks = extract(mesh.normals, part.normals);
    extract(mesh.colours, part.colours);
    for (const Attribute<Vec2>& uvs : mesh.uv_sets) extract(uvs, part.uv_sets.emplace_back());
    for (const MorphTarget& target : mesh.targets) {
        part.targets.push_back(
            {target.name, gather(target.positions, sources), gather(target.normals, normal_picks)});
    }
    return part;
}

}  // namespace

std::vector<Mesh> extract_meshes(const Mesh& mesh, const FaceGroups& groups) {
    const std::vector<Index> starts = face_starts(mesh);
    const SkinByVertex skin(mesh);
    std::vector<Mesh> parts;
    for (const std::vector<Index>& faces : groups)
        parts.push_back(extract_mesh(mesh, starts, skin, faces));
    return parts;
}

FaceGroups faces_by_material(const Mesh& mesh) {
    FaceGroups groups;
    std::unordered_map<Index, Index> group_of_material;
    Index group = no_index;
    for (Index face = 0; face < count_of(mesh.face_sizes); ++face) {
        const Index material = mesh.material_of(face);
        if (face == 0 || material != mesh.material_of(face - 1)) {
            group = group_of_material.try_emplace(material, count_of(groups)).first->second;
            if (group == groups.size()) groups.emplace_back();
        }
        groups[group].push_back(face);
    }
    return groups;
}

FaceGroups limit_groups(const Mesh& mesh, const FaceGroups& groups, std::size_t most_positions,
                        std::size_t most_faces) {
    const std::vector<Index> starts = face_starts(mesh);
    FaceGroups runs;
    std::vector<std::size_t> last_used_by(mesh.positions.size(), 0);  // runs, counted from 1
    const auto claim_positions = [&](Index face) {
        std::size_t added = 0;
        for (Index c = starts[face]; c < starts[face + 1]; ++c)
            added += std::exchange(last_used_by[mesh.corners[c]], runs.size()) != runs.size();
        return added;
    };
    for (const std::vector<Index>& faces : groups) {
        std::size_t positions = 0;
        for (const Index face : faces) {
            positions += claim_positions(face);
            if (face == faces.front() || positions > most_positions ||
                runs.back().size() == most_faces) {
                runs.emplace_back();
                positions = claim_positions(face);
            }
            runs.back().push_back(face);
        }
    }
    return runs;
}

FaceGroups all_faces(const Mesh& mesh) {
    if (mesh.face_sizes.empty()) return {};
    FaceGroups groups{std::vector<Index>(mesh.face_sizes.size())};
    std::iota(groups[0].begin(), groups[0].end(), Index{0});
    return groups;
}

}  // namespace rigmill
