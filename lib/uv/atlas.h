#pragma once

#include <span>
#include <vector>

#include "lib/anim/uv_motion.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/texels.h"

namespace rigmill::uv {

/// The frames of a flip-book in one image.
struct Atlas {
    Image image;
    std::vector<UvPlacement> cells;  ///< For each frame: from a UV in it to one in the atlas.
};

/// The frames must be of one size. A cell cannot repeat as an image does, so each holds all that
/// `uvs` reach of its repeated frame, and a margin against filtering. Frames shrink, with a
/// warning, if the atlas would be over 4096 pixels a side.
Atlas pack_atlas(std::span<const Image> frames, const Box& uvs, TextureMap::Wrap wrap,
                 Diagnostics& diagnostics);

/// The cells of a ready atlas, row by row from the top left. Those at the end that are wholly clear
/// are left out, with a note.
std::vector<Image> cut_atlas(const Image& atlas, int columns, int rows, Diagnostics& diagnostics);

}  // namespace rigmill::uv
