#pragma once

#include <optional>
#include <string_view>

#include "lib/image/image.h"
#include "lib/tree/properties.h"

namespace rigmill {

/// "rigmill_oak_bark.png" and "rigmill_oak_frond.png". They are plain file names so that a game
/// that reads a tree entity can load them.
std::string bark_texture_name(std::string_view preset);
std::string frond_texture_name(std::string_view preset);

/// With the oak's textures in place of those that have no name.
TreeProperties with_default_textures(TreeProperties tree);

/// The image of that name, if it is one of a preset's.
std::optional<Image> generated_texture(std::string_view name);

}  // namespace rigmill
