#pragma once

#include <array>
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
    Image(int columns, int rows, Rgba fill = {});

    Rgba& at(int x, int y) { return pixels[static_cast<std::size_t>(y) * width + x]; }
    const Rgba& at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * width + x]; }

    bool operator==(const Image&) const = default;
};

/// Whether every alpha is 255.
bool is_opaque(const Image& image);

}  // namespace rigmill
