#pragma once

#include <string_view>
#include <vector>

#include "lib/core/limits.h"
#include "lib/image/image.h"

namespace rigmill {

struct Film {
    std::vector<Image> frames;  ///< All of one size.
    double fps = 0;             ///< 0 if the file does not say.
};

bool is_avi(std::string_view bytes);

/// The first video stream, which must be uncompressed, with 8, 16, 24 or 32 bits a pixel. Throws an
/// Error that names any other codec.
Film decode_avi(std::string_view bytes, const Limits& limits = {});

}  // namespace rigmill
