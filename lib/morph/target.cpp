#include "lib/morph/target.h"

#include <algorithm>
#include <map>
#include <numeric>

#include <glm/geometric.hpp>

#include "lib/mesh/gather.h"
#include "lib/mesh/normals.h"

namespace rigmill::morph {
namespace {

/// A normal that several vertices share, as on a flat side, cannot follow them all. This gives each
/// its own, and returns the vertex of each normal.
std::vector<Index> unshare_normals(Mesh& mesh) {
    std::vector<Index> vertices;
    if (mesh.normals.indices.empty()) {
        vertices.resize(mesh.normals.values.size());
        std::iota(vertices.begin(), vertices.end(), Index{0});
        return vertices;
    }
    std::map<std::pair<Index, Index>, Index> known;
    std::vector<Index> sources;
    for (std::size_t corner = 0; corner < mesh.corners.size(); ++corner) {
        Index& normal = mesh.normals.indices[corner];
        const auto [own, is_new] =
            known.try_emplace({mesh.corners[corner], normal}, count_of(sources));
        if (is_new) {
            sources.push_back(normal);
            vertices.push_back(mesh.corners[corner]);
        }
        normal = own->second;
    }
    mesh.normals.values = gather(mesh.normals.values, sources);
    for (MorphTarget& target : mesh.targets) target.normals = gather(target.normals, sources);
    return vertices;
}

/// The base's normals, moved by as much as the smooth ones move. Hard edges stay hard.
std::vector<Vec3> turned_normals(const Mesh& base, std::span<const Index> vertices,
                                 std::span<const Vec3> positions) {
    const std::vector<Vec3> before = smooth_normals(base, base.positions);
    const std::vector<Vec3> after = smooth_normals(base, positions);
    std::vector<Vec3> normals = base.normals.values;
    for (std::size_t i = 0; i < normals.size(); ++i) {
        const Vec3 change = after[vertices[i]] - before[vertices[i]];
        if (change != Vec3(0) && glm::length(normals[i] + change) > 1e-6f)
            normals[i] = glm::normalize(normals[i] + change);
    }
    return normals;
}

/// At a hard edge the pose has several normals for a vertex, and the one most like `normals` wins.
void take_normals(const Mesh& pose, std::span<const Index> vertices, const Pairing& pairing,
                  std::vector<Vec3>& normals) {
    const IndexGroups corners_at(pose.corners, pose.positions.size());
    for (std::size_t i = 0; i < normals.size(); ++i) {
        const Index partner = pairing.in_pose[vertices[i]];
        if (partner == no_index || corners_at[partner].empty()) continue;
        const Index best = std::ranges::max(corners_at[partner], {}, [&](Index corner) {
            return glm::dot(pose.value_at(pose.normals, corner), normals[i]);
        });
        normals[i] = pose.value_at(pose.normals, best);
    }
}

}  // namespace

void add_target(Mesh& base, std::string name, const Mesh& pose, const Pairing& pairing) {
    MorphTarget target{std::move(name), base.positions};
    for (std::size_t i = 0; i < target.positions.size(); ++i)
        if (pairing.in_pose[i] != no_index)
            target.positions[i] = pose.positions[pairing.in_pose[i]];
    if (!base.normals.empty()) {
        const std::vector<Index> vertices = unshare_normals(base);
        target.normals = turned_normals(base, vertices, target.positions);
        if (!pose.normals.empty()) take_normals(pose, vertices, pairing, target.normals);
    }
    base.targets.push_back(std::move(target));
}

}  // namespace rigmill::morph
