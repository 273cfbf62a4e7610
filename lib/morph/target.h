#pragma once

#include "lib/morph/pairing.h"

namespace rigmill::morph {

/// Gives `base` the shape of `pose` as a further target. Faces, UVs and materials stay the base's.
/// If the pose has no normals, the base's turn as the surface does.
void add_target(Mesh& base, std::string name, const Mesh& pose, const Pairing& pairing);

}  // namespace rigmill::morph
