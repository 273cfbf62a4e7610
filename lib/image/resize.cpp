#include "lib/image/resize.h"

#include <algorithm>

namespace rigmill {
namespace {

/// The two pixels on either side of a new pixel's centre, and the share of the second.
struct Neighbours {
    int first;
    int second;
    float share;
};

Neighbours neighbours_of(int pixel, int new_size, int old_size) {
    const double centre =
        std::clamp((pixel + 0.5) * old_size / new_size - 0.5, 0.0, old_size - 1.0);
    const int first = static_cast<int>(centre);
    return {first, std::min(first + 1, old_size - 1), static_cast<float>(centre - first)};
}

/// The pixels that one of `cells` covers, from the first to past the last. There is at least one.
std::pair<int, int> covered_by(int cell, int cells, int size) {
    const int first = static_cast<int>(std::int64_t{cell} * size / cells);
    return {first, std::max(first + 1, static_cast<int>(std::int64_t{cell + 1} * size / cells))};
}

}  // namespace

Image resized(const Image& image, int width, int height) {
    if (width == image.width && height == image.height) return image;
    Image result(width, height);
    for (int y = 0; y < height; ++y) {
        const Neighbours rows = neighbours_of(y, height, image.height);
        for (int x = 0; x < width; ++x) {
            const Neighbours columns = neighbours_of(x, width, image.width);
            for (int c = 0; c < 4; ++c) {
                const auto along = [&](int row) {
                    const float left = image.at(columns.first, row)[c];
                    const float right = image.at(columns.second, row)[c];
                    return left + (right - left) * columns.share;
                };
                const float top = along(rows.first);
                const float rounded = top + (along(rows.second) - top) * rows.share + 0.5f;
                result.at(x, y)[c] = static_cast<std::uint8_t>(rounded);
            }
        }
    }
    return result;
}

Image scaled_to(Image image, int width, int height) {
    while (image.width > 2 * width || image.height > 2 * height)
        image = resized(image, std::max((image.width + 1) / 2, width),
                        std::max((image.height + 1) / 2, height));
    return resized(image, width, height);
}

Image thumbnail_of(const Image& image, int side) {
    Image thumbnail(side, side);
    for (int cell = 0; cell < side * side; ++cell) {
        const auto [left, right] = covered_by(cell % side, side, image.width);
        const auto [top, bottom] = covered_by(cell / side, side, image.height);
        std::array<std::int64_t, 4> sum{};
        for (int y = top; y < bottom; ++y)
            for (int x = left; x < right; ++x)
                for (int c = 0; c < 4; ++c) sum[c] += image.at(x, y)[c];
        const std::int64_t count = std::int64_t{right - left} * (bottom - top);
        for (int c = 0; c < 4; ++c)
            thumbnail.pixels[cell][c] = static_cast<std::uint8_t>(sum[c] / count);
    }
    return thumbnail;
}

}  // namespace rigmill
