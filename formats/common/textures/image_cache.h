#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "lib/core/limits.h"
#include "lib/image/alpha.h"

// Many models of a game share an image, and decoding and encoding it takes longer than they do.
// Results are remembered by the image's contents, so they cannot be out of date.
namespace rigmill {

struct ImageCache;

/// For as long as somebody holds this, the functions below remember their results for all threads,
/// within a fixed amount of memory. Otherwise they just do their work.
std::shared_ptr<ImageCache> share_image_work();

/// As decode_image and encode_png.
Image decode_once(std::string_view bytes, const Limits& limits);
std::string encode_png_once(const Image& image);

/// The image file as a PNG, made from `pixels()` the first time. Empty if those are.
std::string as_png_once(std::string_view bytes, const Limits& limits,
                        const std::function<std::shared_ptr<const Image>()>& pixels);

/// The kind of alpha in an image file, if its header or the cache can tell. Nothing if there is no
/// cache or decoding fails; the caller then decodes the file itself.
std::optional<AlphaKind> known_alpha_kind(std::string_view bytes, const Limits& limits);

}  // namespace rigmill
