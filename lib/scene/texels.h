#pragma once

#include "lib/image/image.h"
#include "lib/scene/box.h"
#include "lib/scene/scene.h"

// Which part of its endlessly repeated image a material shows.
namespace rigmill {

/// The column or row of an image of that size which shows at `texel`.
inline int wrapped_texel(int texel, int size, TextureMap::Wrap wrap) {
    if (texel >= 0 && texel < size) return texel;
    if (wrap == TextureMap::Wrap::clamp) return texel < 0 ? 0 : size - 1;
    const int period = wrap == TextureMap::Wrap::mirror ? 2 * size : size;
    const bool is_power_of_two = (period & (period - 1)) == 0;
    const int within = is_power_of_two ? texel & (period - 1) : (texel % period + period) % period;
    return within < size ? within : period - 1 - within;
}

/// Whole texels, which may lie outside the image.
struct TexelWindow {
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
};

/// The UVs that the material's diffuse map looks up, in x and y. Without such a map, those of the
/// first set. Empty if no face has both the material and UVs.
Box uv_bounds(const Scene& scene, Index material);

/// The texels that such UVs reach in an image of that size, with a margin all round.
TexelWindow window_around(const Box& uvs, int width, int height, int margin);

Image cut_window(const Image& image, const TexelWindow& window, TextureMap::Wrap wrap);

}  // namespace rigmill
