#pragma once

#include <unordered_map>

#include "formats/x/import/source.h"
#include "lib/scene/textures_by_name.h"

namespace rigmill::x {

/// Adds each Material object to the scene once, however many meshes refer to it.
class MaterialImporter {
public:
    MaterialImporter(ImportSource& source, Scene& scene) : source_(source), scene_(scene) {}

    /// The scene's index for a Material object.
    Index material(Index object);

private:
    ImportSource& source_;
    Scene& scene_;
    std::unordered_map<Index, Index> materials_;
    TexturesByName textures_{scene_};
};

}  // namespace rigmill::x
