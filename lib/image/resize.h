#pragma once

#include "lib/image/image.h"

namespace rigmill {

/// The image at another size, filtered bilinearly.
Image resized(const Image& image, int width, int height);

/// Likewise, but every pixel counts however much it shrinks.
Image scaled_to(Image image, int width, int height);

/// The image as a square in which each pixel is the mean of those that it covers.
Image thumbnail_of(const Image& image, int side);

}  // namespace rigmill
