#pragma once

#include "formats/common/format.h"
#include "lib/compare/looks.h"

namespace rigmill {

/// A scene, and the format that it was read from; none if we do not know what that can hold.
struct ModelInFormat {
    const Scene& scene;
    std::optional<Format> format;
};

/// The looks of two models, the second of which is taken to be made from the first. What its
/// format cannot hold is excused, and so is what either format never says.
SceneLooks looks_to_compare(const ModelInFormat& first, const ModelInFormat& second,
                            const Limits& limits);

}  // namespace rigmill
