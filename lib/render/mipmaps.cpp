#include "lib/render/mipmaps.h"

#include <algorithm>
#include <bit>

#include "lib/image/resize.h"
#include "lib/render/colour.h"

namespace rigmill::render {
namespace {

using Wrap = TextureMap::Wrap;

using Texels [[gnu::vector_size(16)]] = int;

// As wrapped_texel, for sizes that are powers of two.
Texels wrapped_texels(Texels texels, Texels sizes, Wrap wrap) {
    const Texels last = sizes - 1;
    if (wrap == Wrap::clamp) return texels < 0 ? 0 : texels > last ? last : texels;
    if (wrap == Wrap::mirror) texels ^= (texels & sizes) != 0;
    return texels & last;
}

// The texels around a point in two images. The lanes are x and y in one, then in the other.
class TexelSquares {
public:
    TexelSquares(const Image& a, const Image& b, Vec2 uv, Wrap wrap) {
        const Texels sizes{a.width, a.height, b.width, b.height};
        const Lanes exact =
            Lanes{uv.x, uv.y, uv.x, uv.y} * __builtin_convertvector(sizes, Lanes) - 0.5f;
        const Lanes place = lanes_abs(exact) < 1e9f ? exact : 0;                    // Also for NaN.
        const Texels below = __builtin_convertvector(place, Texels) + (place < 0);  // True is -1.
        first_ = wrapped_texels(below, sizes, wrap);
        second_ = wrapped_texels(below + 1, sizes, wrap);
        fractions_ = place - __builtin_convertvector(below, Lanes);
    }

    // From 0 to 255. `x` is the image's first lane.
    Lanes bilinear_mean(const Image& image, int x) const {
        const auto along_row = [&](int row) {
            return lanes_mix(channels_of(image.at(first_[x], row)),
                             channels_of(image.at(second_[x], row)), fractions_[x]);
        };
        return lanes_mix(along_row(first_[x + 1]), along_row(second_[x + 1]), fractions_[x + 1]);
    }

private:
    Texels first_;
    Texels second_;
    Lanes fractions_;
};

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

[[gnu::flatten]] Lanes sample_trilinear(const Mipmaps& texture, Vec2 uv, float level, Wrap wrap) {
    const int last = static_cast<int>(texture.size()) - 1;
    level = level > 0 ? std::min(level, static_cast<float>(last)) : 0;  // Also for NaN.
    const auto whole = static_cast<int>(level);
    const float fraction = level - static_cast<float>(whole);
    const Image& finer = texture[whole];
    const Image& coarser = texture[std::min(whole + 1, last)];
    const TexelSquares squares(finer, coarser, uv, wrap);
    Lanes mean = squares.bilinear_mean(finer, 0);
    if (fraction > 0) mean = lanes_mix(mean, squares.bilinear_mean(coarser, 2), fraction);
    return mean * (1.0f / 255);
}

}  // namespace rigmill::render
