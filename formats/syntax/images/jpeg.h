#pragma once

#include <string>

#include "lib/image/image.h"

namespace rigmill {

/// Lossy and without alpha, so it is for pictures to look at and not for textures.
std::string encode_jpeg(const Image& image);

}  // namespace rigmill
