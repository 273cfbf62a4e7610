#pragma once

#include <span>
#include <string_view>

#include "lib/tree/paint.h"
#include "lib/tree/properties.h"

namespace rigmill {

/// A kind of tree, in metres, with the looks of its textures.
struct TreePreset {
    std::string name;
    TreeProperties properties;
    BarkStyle bark;
    FrondStyle frond;
};

std::span<const TreePreset> tree_presets();

/// In any letter case. Null if there is none.
const TreePreset* find_tree_preset(std::string_view name);

}  // namespace rigmill
