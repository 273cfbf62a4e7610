#pragma once

#include "lib/particles/emitter.h"
#include "lib/scene/scene.h"

namespace rigmill::particles {

/// Adds the mesh that all particles share, with an unlit material, and returns its index. It is a
/// square of side 1 that faces +z, and unless the particles face a camera, others that cross it.
Index add_quads(Scene& scene, const Emitter& emitter, Texture sprite);

}  // namespace rigmill::particles
