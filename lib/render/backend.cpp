#include "lib/render/backend.h"

#include <algorithm>

namespace rigmill::render {
namespace {

// Rows are added up first, which the compiler does many bytes at a time.
template <int side>
Image means_of_squares(const Image& samples) {
    Image picture(samples.width / side, samples.height / side);
    std::vector<std::uint16_t> sums(samples.width * sizeof(Rgba));
    for (int y = 0; y < picture.height; ++y) {
        const auto* const rows = reinterpret_cast<const std::uint8_t*>(&samples.at(0, y * side));
        const std::size_t size = sums.size();
        for (std::size_t i = 0; i < size; ++i) {
            sums[i] = rows[i];
            for (int row = 1; row < side; ++row) sums[i] += rows[row * size + i];
        }
        for (int x = 0; x < picture.width; ++x) {
            const auto mean = [square = &sums[x * side * sizeof(Rgba)]](int channel) {
                unsigned total = side * side / 2;
                for (int i = 0; i < side; ++i) total += square[i * sizeof(Rgba) + channel];
                return static_cast<std::uint8_t>(total / (side * side));
            };
            picture.at(x, y) = {mean(0), mean(1), mean(2), 255};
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
    const Image samples = draw_samples(list, {width * factor, height * factor});
    if (factor == 3) return means_of_squares<3>(samples);
    return factor == 2 ? means_of_squares<2>(samples) : means_of_squares<1>(samples);
}

}  // namespace rigmill::render
