#pragma once

#include "formats/common/format.h"
#include "lib/compare/looks.h"

namespace rigmill {

struct ModelToCompare {
    Scene scene;
    std::optional<Format> format;  ///< Where it came from; none if we do not know what that holds.
    std::vector<Look> looks;       ///< From loaded_looks.
};

/// The scene's looks, with the pixels of its textures.
std::vector<Look> loaded_looks(const Scene& scene, const Limits& limits);

/// The looks of two models, the second of which is taken to be made from the first. What its
/// format cannot hold is excused, and so is what either format never says.
SceneLooks looks_to_compare(const ModelToCompare& first, const ModelToCompare& second,
                            const Limits& limits);

}  // namespace rigmill
