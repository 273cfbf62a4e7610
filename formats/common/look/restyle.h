#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/core/paths.h"
#include "lib/image/image.h"
#include "lib/scene/scene.h"

namespace rigmill {

/// What a user knows of a model's look, and its file does not say.
struct Restyling {
    struct AlphaChoice {
        std::string material;  ///< Its name in UTF-8, or "#N". Empty for all.
        Material::Alpha alpha;
    };

    struct TextureChoice {
        std::string material;  ///< Its name in UTF-8, or "#N". Empty for all.
        Path file;
    };

    std::vector<AlphaChoice> alpha;  ///< One for a named material wins over one for all.
    std::optional<Rgba> colour_key;
    bool untinted = false;
    std::vector<TextureChoice> textures;  ///< Diffuse maps. Here too a named material wins.
};

/// Warns of a choice that names no material, and of a key that no texture has. A new texture
/// is named by its path from `output_folder`.
void restyle(Scene& scene, const Restyling& restyling, Diagnostics& diagnostics,
             const Limits& limits, const Path& output_folder = {});

}  // namespace rigmill
