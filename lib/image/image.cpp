#include "lib/image/image.h"

#include <bit>
#include <cstring>

namespace rigmill {

Image::Image(int columns, int rows, Rgba fill) : width(columns), height(rows) {
    // GCC fills pixels a byte at a time, but copies them many at once.
    const std::vector<Rgba> row(rows > 0 ? columns : 0, fill);
    pixels.reserve(row.size() * rows);
    for (int y = 0; y < rows; ++y) pixels.insert(pixels.end(), row.begin(), row.end());
}

// As words and without branches, so that the compiler tests many pixels at once.
bool is_opaque(const Image& image) {
    std::uint32_t common_bits = ~0u;
    for (const Rgba& pixel : image.pixels) {
        std::uint32_t word = 0;
        std::memcpy(&word, &pixel, sizeof(word));
        common_bits &= word;
    }
    return std::bit_cast<Rgba>(common_bits)[3] == 255;
}

}  // namespace rigmill
