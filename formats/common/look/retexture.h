#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "lib/scene/scene.h"

// Giving materials another diffuse map than their file names.
namespace rigmill {

/// In ascending order. `wanted` is a name in UTF-8 and any letter case, or "#N", or empty for all.
std::vector<Index> materials_named(const Scene& scene, std::string_view wanted);

/// For each texture, whether these materials have it as a diffuse map and nothing else needs it.
std::vector<bool> textures_replaced_in(const Scene& scene, std::span<const Index> materials);

/// Adds one plain material for all faces that have none, if there are any.
void give_bare_faces_a_material(Scene& scene);

/// A map keeps its placement. Textures keep their numbers, which source documents rely on, so one
/// that falls out of use is overwritten with the new one.
void set_diffuse_map(Scene& scene, std::span<const Index> materials, const Texture& texture);

}  // namespace rigmill
