#pragma once

#include <algorithm>

#include "lib/image/image.h"

namespace rigmill {

/// Whether most texels are directions out of the surface. Those of a height map are grey.
inline bool looks_like_normal_map(const Image& image) {
    const auto is_direction = [](const Rgba& texel) {
        const int x = texel[0] - 128;
        const int y = texel[1] - 128;
        const int z = texel[2] - 128;
        const int squared = x * x + y * y + z * z;
        return z > 0 && texel[2] > std::min(texel[0], texel[1]) + 32 && squared > 96 * 96 &&
               squared < 160 * 160;
    };
    return std::ranges::count_if(image.pixels, is_direction) * 2 > std::ssize(image.pixels);
}

}  // namespace rigmill
