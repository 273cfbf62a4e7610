#pragma once

#include "formats/x/import/materials.h"

namespace rigmill::x {

/// Turns the meshes that MorphPoses objects hold or morph sets name into morph
/// targets, and the sets into clips. `meshes` maps Mesh objects to the scene's meshes; a pose maps
/// to the mesh that it is a shape of, which is added if no frame holds one.
void import_morphs(ImportSource& source, std::span<const Index> top_level,
                   MaterialImporter& materials, std::unordered_map<Index, Index>& meshes,
                   Scene& scene);

}  // namespace rigmill::x
