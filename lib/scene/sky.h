#pragma once

#include <string_view>

#include "lib/scene/scene.h"

namespace rigmill {

/// The materials of a skybox have names that start so, since a name is what every format keeps.
constexpr std::string_view sky_material_prefix = "skybox_";

/// Whether it has faces, all of them with such materials.
inline bool is_skybox(const Scene& scene, const Mesh& mesh) {
    for (const Index material : mesh.face_materials)
        if (material == no_index ||
            !scene.materials[material].name.starts_with(sky_material_prefix))
            return false;
    return !mesh.face_materials.empty();
}

}  // namespace rigmill
