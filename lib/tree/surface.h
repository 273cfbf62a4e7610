#pragma once

#include "lib/scene/mesh.h"
#include "lib/tree/rig.h"

// Each mesh is of triangles, with a normal and a UV for each position and a Bone for each bone of
// the rig, of which only the vertices and weights are set.
namespace rigmill {

/// A tube of rings around each branch.
Mesh bark_mesh(const Branching& shape, const TreeRig& rig, const TreeProperties& tree);

/// Two crossed cards for each frond. A card has faces on both sides, because the formats of the era
/// cannot ask for culling to be off.
Mesh frond_mesh(const Branching& shape, const TreeRig& rig, const TreeProperties& tree);

}  // namespace rigmill
