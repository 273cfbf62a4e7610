#include "lib/render/backend.h"

#include <algorithm>

namespace rigmill::render {
namespace {

Rgba mean_of_square(const Image& samples, int left, int top, int side) {
    std::array<int, 3> sum{};
    for (int y = top; y < top + side; ++y) {
        const Rgba* row = &samples.at(left, y);
        for (int x = 0; x < side; ++x)
            for (int channel = 0; channel < 3; ++channel) sum[channel] += row[x][channel];
    }
    const auto mean = [count = side * side](int total) {
        return static_cast<std::uint8_t>((total + count / 2) / count);
    };
    return {mean(sum[0]), mean(sum[1]), mean(sum[2]), 255};
}

}  // namespace

Image Backend::draw(const DrawList& list) {
    constexpr int longest_sampled_side = 4096;  // What every card since 2004 can draw into.
    const auto [width, height] = list.size;
    const int factor = std::clamp(longest_sampled_side / std::max(width, height), 1, 3);
    const Image samples = draw_samples(list, {width * factor, height * factor});

    Image picture(width, height);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            picture.at(x, y) = mean_of_square(samples, x * factor, y * factor, factor);
    return picture;
}

}  // namespace rigmill::render
