#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/image/image.h"
#include "lib/scene/material.h"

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

/// The pixels of an embedded or found texture. Nothing for a missing one, which reading the model
/// has reported already; nothing and a warning for one that cannot be read or decoded.
std::optional<Image> load_texture(const Texture& texture, Diagnostics& diagnostics,
                                  const Limits& limits = {});

}  // namespace rigmill
