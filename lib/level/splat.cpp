#include "lib/level/splat.h"

#include <algorithm>
#include <cmath>

#include <glm/common.hpp>
#include <glm/trigonometric.hpp>

#include "lib/core/parallel.h"
#include "lib/image/resize.h"

namespace rigmill {
namespace {

constexpr float most_splat_pixels = 2048;

/// The texture with one texel for each pixel that a repeat of it covers, so that the nearest will
/// do.
Image splat_tile(const Image& texture, const Vec2& pixels_in_a_repeat) {
    const Vec2 size = glm::clamp(glm::round(pixels_in_a_repeat), 1.0f, most_splat_pixels);
    return scaled_to(texture, static_cast<int>(size.x), static_cast<int>(size.y));
}

int nearest_texel(float coordinate, int size) {
    const float within = coordinate - std::floor(coordinate);
    return within >= 0 && within < 1 ? static_cast<int>(double{within} * size)
                                     : 0;  // Also for NaN.
}

void sharpen_mask(Image& mask) {
    for (Rgba& texel : mask.pixels) {
        std::uint8_t& blue = texel[2];
        if (blue < 15) blue = 0;
        if (blue > 220) blue = 255;
    }
}

}  // namespace

SplatPainter::SplatPainter(const Vec2& quads, const Limits& limits) : quads_(quads) {
    const Vec2 size = glm::min(quads * 16.0f, most_splat_pixels);
    limits.check_elements(double{size.x} * size.y, "pixels in the terrain's texture");
    image_ = Image(static_cast<int>(size.x), static_cast<int>(size.y), {128, 128, 128, 255});
}

void SplatPainter::paint(const Image& texture, const SplatTiling& tiling, Image mask) {
    const Vec2 quads_in_a_pixel = quads_ / Vec2(image_.width, image_.height);
    const Image tile = splat_tile(texture, 1.0f / glm::abs(quads_in_a_pixel * tiling.scale));
    sharpen_mask(mask);
    if (!mask.pixels.empty()) mask = scaled_to(mask, image_.width, image_.height);
    const float cosine = std::cos(glm::radians(tiling.degrees));
    const float sine = std::sin(glm::radians(tiling.degrees));

    parallel_for(static_cast<std::size_t>(image_.height), [&](std::size_t row) {
        const int y = static_cast<int>(row);
        for (int x = 0; x < image_.width; ++x) {
            const int share = mask.pixels.empty() ? 255 : mask.at(x, y)[2];
            if (share == 0) continue;
            const Vec2 at = (Vec2(x, y) + 0.5f) * quads_in_a_pixel;
            const Vec2 turned(at.x * cosine - at.y * sine, at.x * sine + at.y * cosine);
            const Vec2 uv = (turned + tiling.translation) * tiling.scale;
            const Rgba& over =
                tile.at(nearest_texel(uv.x, tile.width), nearest_texel(uv.y, tile.height));
            Rgba& under = image_.at(x, y);
            for (int c = 0; c < 3; ++c)
                under[c] = static_cast<std::uint8_t>(
                    (over[c] * share + under[c] * (255 - share) + 127) / 255);
        }
    });
}

}  // namespace rigmill
