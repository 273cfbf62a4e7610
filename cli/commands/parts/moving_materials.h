#pragma once

#include <string>
#include <vector>

#include "lib/scene/scene.h"

namespace rigmill::cli {

/// The materials of those names, or without names all that show a texture. For a flip-book, which
/// brings its own, a model without textures gives all that have UVs. Throws an Error if there is
/// none, or one of them cannot move.
std::vector<Index> choose_moving_materials(Scene& scene, const std::vector<std::string>& names,
                                           bool is_flip_book);

/// For messages: "'water'", or "#2" for a material without a name.
std::string material_labels(const Scene& scene, const std::vector<Index>& materials);

}  // namespace rigmill::cli
