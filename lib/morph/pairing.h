#pragma once

#include <optional>
#include <vector>

#include "lib/scene/mesh.h"

namespace rigmill::morph {

/// Which vertex of a pose is which of its base.
struct Pairing {
    std::vector<Index> in_pose;  ///< For each of the base's positions; no_index if it stays.
    std::size_t repaired = 0;    ///< Vertices that were out of order, and were found by their UVs.
    bool is_doubtful = false;    ///< Few of the base's edges are edges of the pose.
};

/// Vertices pair by their number. Where the counts or the edges disagree, as between formats, they
/// pair by the corners of the faces if those allow it. Nothing if neither works.
std::optional<Pairing> pair_vertices(const Mesh& base, const Mesh& pose);

}  // namespace rigmill::morph
