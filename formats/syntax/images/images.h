#pragma once

#include <string>
#include <string_view>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/image/image.h"

// Image files in and out.
namespace rigmill {

enum class ImageKind { unknown, png, jpeg, tga, bmp, pcx, dds };

/// Goes by the content alone, since textures are often misnamed.
ImageKind image_kind(std::string_view bytes);

/// "png", "jpg", ... without the dot. Empty for an unknown kind.
std::string_view usual_extension(ImageKind kind);

/// Of a DDS file, the largest picture of the first face. Throws an Error if it cannot.
Image decode_image(std::string_view bytes, const Limits& limits = {});

/// With an alpha channel only if some pixel needs one.
std::string encode_png(const Image& image);

/// In the one form that the Quake engines load: unpacked, with its rows from the bottom.
std::string encode_tga(const Image& image);

/// Whether the header alone shows that every pixel is opaque.
bool lacks_alpha(std::string_view bytes);

}  // namespace rigmill
