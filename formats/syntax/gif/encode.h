#pragma once

#include <span>
#include <string>

#include "lib/image/image.h"

namespace rigmill::gif {

/// A GIF89a that loops for ever through the frames in `seconds`, or as near to that as viewers
/// allow: they show no frame for less than 1/50 s. There must be at least one frame, and all of
/// one size, with sides up to 65535.
std::string encode(std::span<const Image> frames, double seconds);

}  // namespace rigmill::gif
