#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace rigmill {

/// Red, green, blue and straight alpha.
using Rgba = std::array<std::uint8_t, 4>;

/// Pixels in rows from the top.
struct Image {
    int width = 0;
    int height = 0;
    std::vector<Rgba> pixels;

    Image() = default;
    Image(int columns, int rows, Rgba fill = {})
        : width(columns), height(rows), pixels(static_cast<std::size_t>(columns) * rows, fill) {}

    Rgba& at(int x, int y) { return pixels[static_cast<std::size_t>(y) * width + x]; }
    const Rgba& at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * width + x]; }

    bool operator==(const Image&) const = default;
};

/// Whether every alpha is 255. Without branches, so that the compiler tests many pixels at once.
inline bool is_opaque(const Image& image) {
    std::uint32_t common_bits = ~0u;
    for (const Rgba& pixel : image.pixels) common_bits &= std::bit_cast<std::uint32_t>(pixel);
    return std::bit_cast<Rgba>(common_bits)[3] == 255;
}

}  // namespace rigmill
