#pragma once

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill::route {

/// The level axis that the model probably faces, with a note, since it is a guess. If its first
/// clip walks in place, it is the way that its feet push it. Otherwise it is +z for a model whose
/// sides mirror each other along x, and +x for any other.
Vec3 likely_nose(const Scene& model, Diagnostics& diagnostics);

}  // namespace rigmill::route
