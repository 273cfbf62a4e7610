#pragma once

#include <algorithm>

#include "lib/image/image.h"

namespace rigmill {

/// `part` must fit.
inline void paste(Image& image, const Image& part, int left, int top) {
    for (int y = 0; y < part.height; ++y)
        std::copy_n(&part.at(0, y), part.width, &image.at(left, top + y));
}

}  // namespace rigmill
