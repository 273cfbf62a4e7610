#include "lib/morph/pairing.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include <glm/geometric.hpp>

#include "lib/mesh/gather.h"
#include "lib/mesh/nearest.h"
#include "lib/scene/faces.h"

namespace rigmill::morph {
namespace {

using Edge = std::array<Index, 2>;

Edge edge_between(Index a, Index b) {
    return {std::min(a, b), std::max(a, b)};
}

/// Another triangulation of the same quads still has two edges in three.
bool shares_most_edges(const Mesh& base, const Mesh& pose, const std::vector<Index>& in_pose) {
    if (pose.corners.empty()) return true;
    std::vector<Edge> of_pose = edges_of(pose);
    std::ranges::sort(of_pose);
    std::size_t shared = 0;
    for (const auto& [a, b] : edges_of(base))
        shared += std::ranges::binary_search(of_pose, edge_between(in_pose[a], in_pose[b])) ? 1 : 0;
    return 2 * shared >= base.corners.size();
}

/// By how much the pose changes the lengths of the base's edges, all told.
double strain(const Mesh& base, const Mesh& pose, const std::vector<Index>& in_pose) {
    double sum = 0;
    for (const auto& [a, b] : edges_of(base))
        sum += std::abs(glm::distance(pose.positions[in_pose[a]], pose.positions[in_pose[b]]) -
                        glm::distance(base.positions[a], base.positions[b]));
    return sum;
}

/// Empty unless the faces are alike and all corners of a vertex agree on where it goes. A vertex
/// without a face has no partner.
std::vector<Index> pair_by_corners(const Mesh& base, const Mesh& pose) {
    if (base.corners.empty() || base.face_sizes != pose.face_sizes) return {};
    std::vector<Index> in_pose(base.positions.size(), no_index);
    for (std::size_t corner = 0; corner < base.corners.size(); ++corner) {
        Index& partner = in_pose[base.corners[corner]];
        if (partner == no_index) partner = pose.corners[corner];
        if (pose.positions[partner] != pose.positions[pose.corners[corner]]) return {};
    }
    return in_pose;
}

/// A UV, rounded so that the digits which text files drop do not count.
using UvCell = std::pair<float, float>;

UvCell cell_of(const Vec2& uv) {
    constexpr float cells_per_unit = 1 << 14;
    return {std::round(uv.x * cells_per_unit), std::round(uv.y * cells_per_unit)};
}

/// Exporters copy a vertex along each UV seam, and append the copies in an order that depends on
/// the triangles, which differ from pose to pose. Among the vertices whose UVs disagree, each of
/// the base's takes the nearest of the pose's that has its UV.
void repair_seams(const Mesh& base, const Mesh& pose, Pairing& pairing) {
    for (const Mesh* mesh : {&base, &pose})
        if (mesh->uv_sets.empty() || !mesh->uv_sets[0].indices.empty()) return;
    struct Strays {
        std::vector<Index> of_base;
        std::vector<Index> of_pose;
    };
    std::map<UvCell, Strays> by_uv;
    for (Index vertex = 0; vertex < count_of(base.positions); ++vertex) {
        const UvCell in_base = cell_of(base.uv_sets[0].values[vertex]);
        const UvCell in_pose = cell_of(pose.uv_sets[0].values[vertex]);
        if (in_base == in_pose) continue;
        by_uv[in_base].of_base.push_back(vertex);
        by_uv[in_pose].of_pose.push_back(vertex);
    }

    Pairing mended = pairing;
    for (const auto& [uv, strays] : by_uv) {
        const NearestPoints candidates(gather(pose.positions, strays.of_pose));
        for (const Index vertex : strays.of_base) {
            const Index nearest = candidates.nearest(base.positions[vertex]).point;
            if (nearest == no_index) continue;
            mended.in_pose[vertex] = strays.of_pose[nearest];
            ++mended.repaired;
        }
    }
    // A pose that was only mapped differently would be torn by this, and not mended.
    if (mended.repaired > 0 &&
        strain(base, pose, mended.in_pose) <= strain(base, pose, pairing.in_pose))
        pairing = std::move(mended);
}

}  // namespace

std::optional<Pairing> pair_vertices(const Mesh& base, const Mesh& pose) {
    std::optional<Pairing> by_number;
    if (base.positions.size() == pose.positions.size()) {
        Pairing pairing{std::vector<Index>(base.positions.size())};
        std::iota(pairing.in_pose.begin(), pairing.in_pose.end(), Index{0});
        repair_seams(base, pose, pairing);
        pairing.is_doubtful = !shares_most_edges(base, pose, pairing.in_pose);
        if (!pairing.is_doubtful) return pairing;
        by_number = std::move(pairing);
    }
    std::vector<Index> by_corners = pair_by_corners(base, pose);
    if (by_corners.empty()) return by_number;
    return Pairing{std::move(by_corners)};
}

}  // namespace rigmill::morph
