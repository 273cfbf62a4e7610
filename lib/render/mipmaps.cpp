#include "lib/render/mipmaps.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "lib/image/resize.h"
#include "lib/render/colour.h"
#include "lib/scene/texels.h"

namespace rigmill::render {
namespace {

using Wrap = TextureMap::Wrap;

// The two texels on either side of a coordinate, and the share of the second.
struct TexelPair {
    int first;
    int second;
    float fraction;
};

TexelPair texels_around(float coordinate, int size, Wrap wrap) {
    const float exact = coordinate * static_cast<float>(size) - 0.5f;
    const float place = std::abs(exact) < 1e9f ? exact : 0;  // Also for NaN.
    const int below = static_cast<int>(place) - (place < 0 ? 1 : 0);
    return {wrapped_texel(below, size, wrap), wrapped_texel(below + 1, size, wrap),
            place - static_cast<float>(below)};
}

// With `by_alpha`, the colour of texels that will be cut away does not stain the others.
Image halved(const Image& image, bool by_alpha) {
    Image half(std::max(image.width / 2, 1), std::max(image.height / 2, 1));
    for (int y = 0; y < half.height; ++y) {
        for (int x = 0; x < half.width; ++x) {
            std::array<int, 4> sum{};
            int total = 0;
            for (int i = 0; i < 4; ++i) {
                const Rgba& texel = image.at(std::min(2 * x + i % 2, image.width - 1),
                                             std::min(2 * y + i / 2, image.height - 1));
                const int weight = by_alpha ? texel[3] + 1 : 1;
                for (int c = 0; c < 3; ++c) sum[c] += texel[c] * weight;
                sum[3] += texel[3];
                total += weight;
            }
            Rgba& mean = half.at(x, y);
            for (int c = 0; c < 3; ++c)
                mean[c] = static_cast<std::uint8_t>((sum[c] + total / 2) / total);
            mean[3] = static_cast<std::uint8_t>((sum[3] + 2) / 4);
        }
    }
    return half;
}

double share_passing(const Image& image) {
    const auto passing = std::ranges::count_if(
        image.pixels, [](const Rgba& texel) { return texel[3] >= cut_out_alpha; });
    return static_cast<double>(passing) / static_cast<double>(image.pixels.size());
}

// Raises alpha until `share` of the texels pass the test.
void restore_coverage(Image& image, double share) {
    std::array<double, 256> histogram{};
    for (const Rgba& texel : image.pixels) ++histogram[texel[3]];
    double missing = share * static_cast<double>(image.pixels.size());
    int least = 255;
    for (; least > 1 && histogram[least] < missing; --least) missing -= histogram[least];
    if (least >= cut_out_alpha) return;
    for (Rgba& texel : image.pixels)
        texel[3] = static_cast<std::uint8_t>(std::min(texel[3] * cut_out_alpha / least, 255));
}

}  // namespace

Mipmaps make_mipmaps(Image image, bool cut_out) {
    constexpr int longest_side = 2048;
    while (std::min(image.width, image.height) > longest_side) image = halved(image, cut_out);
    const auto side = [](int length) {
        return static_cast<int>(std::bit_ceil<unsigned>(std::min(length, int{longest_side})));
    };
    const Size size{side(image.width), side(image.height)};
    if (size != Size{image.width, image.height}) image = resized(image, size.width, size.height);

    Mipmaps levels;
    levels.push_back(std::move(image));
    while (levels.back().pixels.size() > 1) levels.push_back(halved(levels.back(), cut_out));
    if (cut_out) {
        const double share = share_passing(levels[0]);
        for (std::size_t i = 1; i < levels.size(); ++i) restore_coverage(levels[i], share);
    }
    return levels;
}

[[gnu::flatten]] Lanes sample_bilinear(const Image& image, Vec2 uv, Wrap wrap) {
    const TexelPair x = texels_around(uv.x, image.width, wrap);
    const TexelPair y = texels_around(uv.y, image.height, wrap);
    const auto along_row = [&](int row) {
        return to_lanes(image.at(x.first, row)) * (1 - x.fraction) +
               to_lanes(image.at(x.second, row)) * x.fraction;
    };
    return along_row(y.first) * (1 - y.fraction) + along_row(y.second) * y.fraction;
}

Lanes sample_trilinear(const Mipmaps& texture, Vec2 uv, float level, Wrap wrap) {
    if (!(level > 0)) return sample_bilinear(texture.front(), uv, wrap);
    if (level >= static_cast<float>(texture.size() - 1)) return to_lanes(texture.back().pixels[0]);
    const auto finer = static_cast<int>(level);
    const float fraction = level - static_cast<float>(finer);
    return sample_bilinear(texture[finer], uv, wrap) * (1 - fraction) +
           sample_bilinear(texture[finer + 1], uv, wrap) * fraction;
}

}  // namespace rigmill::render
