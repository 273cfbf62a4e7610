#include "lib/image/alpha.h"

#include <algorithm>
#include <cstdlib>

#include "lib/image/resize.h"

namespace rigmill {
namespace {

/// Outwards from the texels that have a colour, each of the others copies its nearest neighbour.
void spread_colours(Image& image, std::vector<bool> has_colour) {
    std::vector<std::size_t> reached;
    for (std::size_t i = 0; i < has_colour.size(); ++i)
        if (has_colour[i]) reached.push_back(i);

    const auto width = static_cast<std::size_t>(image.width);
    for (std::size_t next = 0; next < reached.size(); ++next) {
        const std::size_t from = reached[next];
        const auto spread_to = [&](std::size_t to) {
            if (has_colour[to]) return;
            has_colour[to] = true;
            std::copy_n(image.pixels[from].begin(), 3, image.pixels[to].begin());
            reached.push_back(to);
        };
        if (from % width > 0) spread_to(from - 1);
        if (from % width + 1 < width) spread_to(from + 1);
        if (from >= width) spread_to(from - width);
        if (from + width < has_colour.size()) spread_to(from + width);
    }
}

}  // namespace

AlphaKind alpha_kind_of(const Image& image) {
    std::size_t clear = 0;
    std::size_t solid = 0;
    std::uint8_t most = 0;
    for (const Rgba& texel : image.pixels) {
        clear += texel[3] < 32 ? 1 : 0;
        solid += texel[3] >= 224 ? 1 : 0;
        most = std::max(most, texel[3]);
    }
    const std::size_t all = image.pixels.size();
    if (solid == all) return AlphaKind::solid;
    if (most < 8) return AlphaKind::clear;
    // A gloss mask may be nearly all black too, but has few texels at the other end.
    const bool is_outline = clear > 0 && solid * 100 > all && (clear + solid) * 4 > all * 3;
    return is_outline ? AlphaKind::outline : AlphaKind::soft;
}

void fold_in_opacity(Image& image, const Image& opacity) {
    // A mask is often finer than the flat colour that it cuts out.
    const int width = std::max(image.width, opacity.width);
    const int height = std::max(image.height, opacity.height);
    image = image.pixels.empty() ? Image(width, height, {255, 255, 255, 255})
                                 : resized(image, width, height);
    const AlphaKind kind = alpha_kind_of(opacity);
    const bool has_alpha = kind == AlphaKind::outline || kind == AlphaKind::soft;
    const Image mask = resized(opacity, width, height);
    for (std::size_t i = 0; i < mask.pixels.size(); ++i)
        image.pixels[i][3] = mask.pixels[i][has_alpha ? 3 : 1];
}

bool clear_key_colour(Image& image, const Rgba& key, int tolerance) {
    std::vector<bool> is_kept(image.pixels.size());
    for (std::size_t i = 0; i < is_kept.size(); ++i)
        for (int c = 0; c < 3; ++c)
            if (std::abs(image.pixels[i][c] - key[c]) > tolerance) is_kept[i] = true;
    if (std::find(is_kept.begin(), is_kept.end(), false) == is_kept.end()) return false;

    const bool had_alpha = alpha_kind_of(image) != AlphaKind::clear;
    for (std::size_t i = 0; i < is_kept.size(); ++i) {
        if (!had_alpha) image.pixels[i][3] = 255;
        if (!is_kept[i]) image.pixels[i][3] = 0;
    }
    spread_colours(image, std::move(is_kept));
    return true;
}

}  // namespace rigmill
