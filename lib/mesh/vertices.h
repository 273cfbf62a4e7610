#pragma once

#include <vector>

#include "lib/scene/mesh.h"

namespace rigmill {

/// Gives every attribute one value per position, as vertex buffers need. A position whose corners
/// disagree is copied; the copies are appended, so the existing indices stay valid. To leave an
/// attribute out of account, remove it first.
void unify_vertices(Mesh& mesh);

/// A mesh's bones seen from its positions: `per_vertex` slots for each, the strongest first and
/// summing to 1. Unused slots have weight 0 and bone 0; a position that no bone moves has only
/// those.
struct Influences {
    Index per_vertex = 0;
    std::vector<Index> bones;  ///< Into Mesh::bones.
    std::vector<float> weights;
    std::size_t vertices_cut = 0;  ///< Positions that had more bones than slots.
};

/// Takes as many slots as the mesh needs, but at most `most`. Bones without a node and weights
/// that are not positive are left out.
Influences strongest_influences(const Mesh& mesh, Index most);

}  // namespace rigmill
