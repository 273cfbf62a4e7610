#pragma once

#include <cstdint>
#include <string_view>

#include "formats/syntax/images/images.h"

// What decode_image chooses between.
namespace rigmill::images {

/// PNG, JPEG, TGA and plain BMP.
Image decode_with_stb(std::string_view bytes, ImageKind kind, const Limits& limits);
Image decode_bmp(std::string_view bytes, const Limits& limits);
Image decode_pcx(std::string_view bytes, const Limits& limits);
Image decode_dds(std::string_view bytes, const Limits& limits);

/// Throws unless an image of that size has pixels and is within the limits.
void check_size(std::int64_t width, std::int64_t height, const Limits& limits);

Error bad_image(std::string message);

}  // namespace rigmill::images
