#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/anim/range.h"
#include "lib/scene/material.h"

// The entity files of FPS Creator and GameGuru: lines of "key = value" that dress a model.
namespace rigmill::fpe {

struct Entity {
    /// A bare name lies beside the file, and a path starts at the game's root.
    std::string model;
    Location model_where;
    std::string texture;  ///< Likewise. Empty to keep the model's own.

    float scale = 1;
    Material::Alpha alpha = Material::Alpha::opaque;
    float alpha_cutoff = 0.5f;
    bool has_bump_effect = false;  ///< Its shader takes a normal and a specular map.
    std::vector<Range> ranges;     ///< In ticks, by their slots, and named for a character.
};

/// `file` may be in any text encoding. Throws an Error if it names no model. A value that makes no
/// sense is passed over with a warning.
Entity parse_entity(std::string_view file, Diagnostics& diagnostics);

}  // namespace rigmill::fpe
