#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/image/image.h"
#include "lib/scene/scene.h"

namespace rigmill {

/// What a user knows of a model's look, and its file does not say.
struct Restyling {
    struct AlphaChoice {
        std::string material;  ///< Its name in UTF-8, or "#N". Empty for all.
        Material::Alpha alpha;
    };

    std::vector<AlphaChoice> alpha;  ///< One for a named material wins over one for all.
    std::optional<Rgba> colour_key;
    bool untinted = false;
};

/// Warns of a choice that names no material, and of a key that no texture has.
void restyle(Scene& scene, const Restyling& restyling, Diagnostics& diagnostics,
             const Limits& limits);

}  // namespace rigmill
