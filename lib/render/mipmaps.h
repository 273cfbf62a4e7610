#pragma once

#include "lib/render/draw_list.h"
#include "lib/scene/lanes.h"

namespace rigmill::render {

/// Stretches the image to powers of two and halves it repeatedly. With `cut_out`, each level lets
/// as large a share of its texels through the alpha test as the first, so that foliage does not
/// thin out with distance (Castaño, "Computing Alpha Mipmaps", 2010).
Mipmaps make_mipmaps(Image image, bool cut_out);

/// The colour around `uv`, from 0 to 1. At `level`, which need not be whole, a pixel is as long as
/// a texel.
Lanes sample_trilinear(const Mipmaps& texture, Vec2 uv, float level, TextureMap::Wrap wrap);

}  // namespace rigmill::render
