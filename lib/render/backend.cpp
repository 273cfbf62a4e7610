#include "lib/render/backend.h"

#include <algorithm>
#include <span>

#include "lib/image/paste.h"

namespace rigmill::render {
namespace {

// In loops that the compiler does many bytes at a time, though the second finds a mean for every
// sample and only each `side`th is used.
template <int side>
Image means_of_squares(const Image& samples) {
    Image picture(samples.width / side, samples.height / side);
    const std::size_t size = samples.width * sizeof(Rgba);
    std::vector<std::uint16_t> column_sums(size + side * sizeof(Rgba));
    std::vector<Rgba> row_means(samples.width);
    std::uint16_t* const sums = column_sums.data();
    auto* const means = reinterpret_cast<std::uint8_t*>(row_means.data());
    for (int y = 0; y < picture.height; ++y) {
        const auto* const rows = reinterpret_cast<const std::uint8_t*>(&samples.at(0, y * side));
        for (std::size_t i = 0; i < size; ++i) {
            std::uint16_t sum = 0;
            for (int row = 0; row < side; ++row) sum += rows[row * size + i];
            sums[i] = sum;
        }
        for (std::size_t i = 0; i < size; ++i) {
            std::uint16_t total = side * side / 2;
            for (int column = 0; column < side; ++column) total += sums[i + column * sizeof(Rgba)];
            means[i] = static_cast<std::uint8_t>(total / (side * side));
        }
        const std::span<Rgba> pixels(&picture.at(0, y), picture.width);
        for (std::size_t x = 0; x < pixels.size(); ++x) {
            pixels[x] = row_means[x * side];
            pixels[x][3] = 255;
        }
    }
    return picture;
}

}  // namespace

Image Backend::draw(const DrawList& list) {
    constexpr int longest_sampled_side = 4096;  // What every card since 2004 can draw into.
    const auto [width, height] = list.size;
    const int factor =
        std::clamp(longest_sampled_side / std::max(width, height), 1, most_samples_a_side);
    const auto [samples, left, top] = draw_samples(list, {width * factor, height * factor});
    Image part = factor == 3   ? means_of_squares<3>(samples)
                 : factor == 2 ? means_of_squares<2>(samples)
                               : means_of_squares<1>(samples);
    if (Size{part.width, part.height} == list.size) return part;

    Rgba background = list.background;
    background[3] = 255;
    Image picture(width, height, background);
    paste(picture, part, left / factor, top / factor);
    return picture;
}

}  // namespace rigmill::render
