#pragma once

#include <span>

#include "formats/mdl/file.h"

// The skins of Xash3D, in which a vertex follows up to four bones.
namespace rigmill::mdl {

/// For each bone, the matrix from the space of the vertices to its own. Empty unless the model has
/// weights. Bones that the game moves by a rule are recorded as unmodelled.
std::vector<Mat4> read_inverse_binds(const StudioFile& file, Source& source);

/// Gives the mesh its bones, which are the scene's first nodes.
void read_weights(Mesh& mesh, const BodyModel& model, const StudioFile& file, const Scene& scene,
                  std::span<const Mat4> inverse_binds);

}  // namespace rigmill::mdl
