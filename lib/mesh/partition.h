#pragma once

#include <vector>

#include "lib/scene/mesh.h"

namespace rigmill {

/// Lists of faces, each to become a mesh.
using FaceGroups = std::vector<std::vector<Index>>;

/// A mesh for each group, with just the positions and values that its faces use, in their old
/// order. Each keeps the name, all the morph targets and all the bones.
std::vector<Mesh> extract_meshes(const Mesh& mesh, const FaceGroups& groups);

/// One group for each material, in order of first use.
FaceGroups faces_by_material(const Mesh& mesh);

/// Cuts each group into runs of at most so many faces that use at most so many positions. Unify the
/// vertices first if the limit is on vertex buffers.
FaceGroups limit_groups(const Mesh& mesh, const FaceGroups& groups, std::size_t most_positions,
                        std::size_t most_faces);

/// All faces as one group, or no group if there is no face.
FaceGroups all_faces(const Mesh& mesh);

}  // namespace rigmill
