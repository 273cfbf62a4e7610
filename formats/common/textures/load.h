#pragma once

#include <optional>
#include <string>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/scene/texture_images.h"

namespace rigmill {

/// The bytes of an embedded or found texture. Empty if there are none; load_texture says why.
std::string texture_bytes(const Texture& texture, const Limits& limits);

/// The pixels of an embedded or found texture. Nothing for a missing one, which reading the model
/// has reported already; nothing and a warning for one that cannot be read or decoded.
std::optional<Image> load_texture(const Texture& texture, Diagnostics& diagnostics,
                                  const Limits& limits = {});

/// Loads with load_texture. `textures` and `diagnostics` must outlive the result.
TextureImages images_of(const std::vector<Texture>& textures, Diagnostics& diagnostics,
                        const Limits& limits);

/// An embedded PNG that is named after the texture that it was made from.
Texture derived_texture(const Texture& from, const Image& image);

}  // namespace rigmill
