#pragma once

#include <span>
#include <vector>

#include "lib/image/image.h"

namespace rigmill::gif {

/// GIF has no partial transparency.
inline bool is_clear(const Rgba& pixel) {
    return pixel[3] < 128;
}

/// At most 255 colours that stand for those of some images, by median cut (Heckbert, "Color Image
/// Quantization for Frame Buffer Display", 1982). One palette for all frames does not flicker.
class Palette {
public:
    static constexpr std::uint8_t clear_index = 255;

    explicit Palette(std::span<const Image> images);

    const std::vector<Rgba>& colours() const { return colours_; }

    /// For a pixel of one of the images.
    std::uint8_t index_of(const Rgba& pixel) const;

private:
    std::vector<Rgba> colours_;
    std::vector<std::uint8_t> index_of_cell_;
};

}  // namespace rigmill::gif
