#include "lib/mesh/partition.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "lib/mesh/gather.h"
#include "lib/mesh/remap.h"
#include "lib/scene/faces.h"

namespace rigmill {
namespace {

// Does the work of compact without sorting, for indices from `least` on that span `range` numbers.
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

Mesh extract_mesh(const Mesh& mesh, std::span<const Index> starts, const VertexRemapper& vertices,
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
    vertices.remap(part, sources, [&](const std::vector<Index>& old, std::vector<Index>& now) {
        now = gather(old, corners);
        return compact(now);
    });
    return part;
}

}  // namespace

std::vector<Mesh> extract_meshes(const Mesh& mesh, const FaceGroups& groups) {
    const std::vector<Index> starts = face_starts(mesh);
    const VertexRemapper vertices(mesh);
    std::vector<Mesh> parts;
    for (const std::vector<Index>& faces : groups)
        parts.push_back(extract_mesh(mesh, starts, vertices, faces));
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
