#pragma once

#include <span>

#include "lib/scene/scene.h"

namespace rigmill {

/// Takes the meshes out of the scene, with their morph tracks, and with the nodes, materials and
/// textures that served nothing else. What was unused before stays.
void remove_meshes(Scene& scene, std::span<const Index> meshes);

}  // namespace rigmill
