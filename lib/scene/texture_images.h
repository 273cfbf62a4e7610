#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "lib/image/alpha.h"
#include "lib/scene/material.h"

namespace rigmill {

/// Gives a texture's pixels, or an empty image if they cannot be had.
using TextureLoader = std::function<Image(const Texture&)>;

/// Tells a texture's kind of alpha if it knows a quicker way than loading the pixels.
using AlphaShortcut = std::function<std::optional<AlphaKind>(const Texture&)>;

/// The pixels of a scene's textures, decoded when first asked for. Only the latest are kept, since
/// a level's may not fit in memory together.
class TextureImages {
public:
    /// `textures` must outlive this, and may grow.
    TextureImages(const std::vector<Texture>& textures, TextureLoader load,
                  AlphaShortcut alpha_shortcut = {})
        : textures_(textures), load_(std::move(load)), alpha_shortcut_(std::move(alpha_shortcut)) {}

    /// Never null. The image is empty for no map, and for a texture that cannot be had.
    std::shared_ptr<const Image> image(const TextureMap* map);
    std::shared_ptr<const Image> image(Index texture);

    /// Where the image is empty, it is `solid`.
    AlphaKind alpha_kind(const TextureMap* map);

private:
    struct Known {
        std::shared_ptr<const Image> image;
        std::optional<AlphaKind> alpha_kind;
    };

    Known& known(Index texture);

    const std::vector<Texture>& textures_;
    TextureLoader load_;
    AlphaShortcut alpha_shortcut_;
    std::vector<Known> known_;
    std::size_t pixels_held_ = 0;
};

}  // namespace rigmill
