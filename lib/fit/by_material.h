#pragma once

#include "lib/scene/scene.h"

namespace rigmill {

/// The scene's faces at rest and in world space, as one mesh for each material, each on a node of
/// the material's name. A material gets further meshes where 16-bit indices would not reach, or
/// for faces with other kinds of attribute. Only the materials and textures in use are kept, and
/// nothing else of the scene; nor are smoothing groups and further vertex data.
Scene merged_by_material(const Scene& scene);

}  // namespace rigmill
