#include "lib/scene/texture_images.h"

namespace rigmill {

TextureImages::Known& TextureImages::known(Index texture) {
    known_.resize(textures_.size());
    return known_[texture];
}

std::shared_ptr<const Image> TextureImages::image(const TextureMap* map) {
    return map ? image(map->texture) : std::make_shared<const Image>();
}

std::shared_ptr<const Image> TextureImages::image(Index texture) {
    constexpr std::size_t most_pixels_held = 1 << 25;
    if (known(texture).image) return known(texture).image;
    if (pixels_held_ > most_pixels_held) {
        for (Known& other : known_)
            if (other.image && !other.image->pixels.empty()) other.image.reset();
        pixels_held_ = 0;
    }
    const auto loaded = std::make_shared<const Image>(load_(textures_[texture]));
    pixels_held_ += loaded->pixels.size();
    return known(texture).image = loaded;
}

AlphaKind TextureImages::alpha_kind(const TextureMap* map) {
    if (!map) return AlphaKind::solid;
    std::optional<AlphaKind>& kind = known(map->texture).alpha_kind;
    if (!kind && alpha_shortcut_) kind = alpha_shortcut_(textures_[map->texture]);
    if (!kind) kind = alpha_kind_of(*image(map));
    return *kind;
}

}  // namespace rigmill
