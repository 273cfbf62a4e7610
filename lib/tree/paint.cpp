#include "lib/tree/paint.h"

#include <algorithm>
#include <cmath>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "lib/core/random.h"
#include "lib/tree/turn.h"

namespace rigmill {
namespace {

Rgba to_pixel(const Vec3& colour, float alpha) {
    const Vec4 levels = glm::clamp(Vec4(colour, alpha * 255), 0.0f, 255.0f) + 0.5f;
    Rgba pixel;
    for (int i = 0; i < 4; ++i) pixel[i] = static_cast<std::uint8_t>(levels[i]);
    return pixel;
}

/// A grid over the unit square that repeats beyond it, with random numbers in each cell.
struct Lattice {
    int columns;
    int rows;
    std::uint64_t seed;

    Vec2 scaled(const Vec2& at) const { return at * Vec2(columns, rows); }

    Random cell(const Vec2& corner) const {
        const int column = (static_cast<int>(corner.x) + 4 * columns) % columns;
        const int row = (static_cast<int>(corner.y) + 4 * rows) % rows;
        return Random(seed << 32 | static_cast<std::uint64_t>(row * columns + column));
    }

    /// Smooth, from -0.5 to 0.5.
    float noise(const Vec2& at) const {
        const Vec2 corner = floor(scaled(at));
        const Vec2 blend = smoothstep(0.0f, 1.0f, scaled(at) - corner);
        const auto along_row = [&](float row) {
            return glm::mix(cell(corner + Vec2(0, row)).unit(), cell(corner + Vec2(1, row)).unit(),
                            blend.x);
        };
        return glm::mix(along_row(0), along_row(1), blend.y) - 0.5f;
    }

    struct Plate {
        float inset = 0;  ///< How far from its edge, in cells.
        float tone = 0;   ///< From -0.5 to 0.5.
    };

    /// Worley's cellular texture (1996): each cell has a point, which owns what is nearest to it.
    Plate plate(const Vec2& at) const {
        float nearest = 9;
        float second = 9;
        float tone = 0;
        for (int i = 0; i < 9; ++i) {
            const Vec2 corner = floor(scaled(at)) + Vec2(i % 3 - 1, i / 3 - 1);
            Random random = cell(corner);
            const float x = random.unit();
            const float y = random.unit();
            const float gap = distance(corner + Vec2(x, y), scaled(at));
            second = std::min(second, std::max(gap, nearest));
            if (gap < nearest) tone = random.unit() - 0.5f;
            nearest = std::min(nearest, gap);
        }
        return {second - nearest, tone};
    }
};

Vec3 bark_colour(const BarkStyle& style, const Vec2& at) {
    const Vec2 warp(Lattice{8, 12, 1}.noise(at) + Lattice{32, 40, 2}.noise(at) / 2,
                    Lattice{24, 16, 3}.noise(at));
    const Lattice::Plate plate = Lattice{style.columns, style.rows, 4}.plate(at + warp * 0.035f);
    const float height = glm::smoothstep(0.0f, style.furrow_width, plate.inset);
    const float grain = Lattice{96, 14, 5}.noise(at) * 0.3f + Lattice{128, 96, 6}.noise(at) * 0.2f;
    const float stain = Lattice{4, 4, 7}.noise(at) * 0.2f + plate.tone * 0.2f;
    const float streak = 0.5f + Lattice{5, 22, 8}.noise(at + warp * 0.02f);
    const float scar = 1 - glm::smoothstep(style.scars - 0.1f, style.scars, streak);
    const Vec3 colour = mix(style.furrow, style.plate, height) * (1 + grain + stain);
    return colour * (1 - 0.75f * scar);
}

class FrondPainter {
public:
    explicit FrondPainter(const FrondStyle& style)
        : style_(style),
          image_(style.width, style.height,
                 to_pixel(mix(style.shaded_leaf, style.sunlit_leaf, 0.5f), 0)) {}

    Image paint() {
        const Vec2 size(style_.width, style_.height);
        const Vec2 foot(size.x / 2, size.y);
        const float stem = size.y - style_.leaf_length - 4;
        const float reach = (size.x / 2 - style_.leaf_length * 0.8f) / sine_of(style_.twig_angle);
        for (int i = 0; i < style_.twigs; ++i) {
            const float up =
                0.08f + 0.75f * static_cast<float>(i) / static_cast<float>(style_.twigs);
            const float angle = style_.twig_angle * random_.between(0.85f, 1.05f);
            // Shorter at both ends of the stem, for a rounded outline.
            const float length = std::min(reach * (0.7f + up), stem * (1 - up) * style_.fullness);
            paint_twig(foot - Vec2(0, stem * up), i % 2 == 0 ? angle : -angle,
                       std::min(length, reach), 2.5f);
        }
        paint_twig(foot, 0, stem, 4);
        return std::move(image_);
    }

private:
    static Vec2 bearing(float degrees) { return {sine_of(degrees), -cosine_of(degrees)}; }

    void paint_twig(const Vec2& base, float angle, float length, float width) {
        paint_shape(base, angle, length, width, style_.wood, [](float t) { return 1 - t / 2; });
        const int leaves = static_cast<int>((length - 12) / style_.leaf_spacing);
        for (int i = leaves; i >= 0; --i) {
            const float along = length - static_cast<float>(i) * style_.leaf_spacing;
            const float side = i == 0 ? 0.0f : i % 2 == 0 ? 1.0f : -1.0f;
            // Leaves close up towards the end of a twig.
            const float openness = std::min(0.4f + (length - along) / style_.leaf_length, 1.0f);
            const float turn = side * style_.leaf_angle * openness * random_.between(0.8f, 1.2f);
            paint_leaf(base + bearing(angle) * along, angle + turn, along / length);
        }
    }

    void paint_leaf(const Vec2& base, float angle, float exposure) {
        const float scale = random_.between(0.75f, 1.1f);
        const float light = 0.45f * exposure + random_.between(0, 0.55f);
        const Vec2 tip = base + bearing(angle) * (style_.leaf_length * scale);
        // A leaf cut off by the edge would show the card.
        if (tip.x < 2 || tip.x > static_cast<float>(style_.width - 2) || tip.y < 2) return;
        paint_shape(base, angle, style_.leaf_length * scale, style_.leaf_width * scale,
                    mix(style_.shaded_leaf, style_.sunlit_leaf, light), [&](float t) {
                        const float lobe = sine_of(180 * t * static_cast<float>(style_.lobes));
                        const float body = sine_of(180 * t);
                        return (body + std::sqrt(std::abs(body))) / 2 * (1 - 0.3f * lobe * lobe);
                    });
    }

    /// `outline` gives the share of the width at each share of the length.
    template <class Outline>
    void paint_shape(const Vec2& base, float angle, float length, float width, const Vec3& colour,
                     const Outline& outline) {
        const Vec2 ahead = bearing(angle);
        const Vec2 low = max(min(base, base + ahead * length) - width, 0.0f);
        const Vec2 high = max(base, base + ahead * length) + width;
        for (int y = static_cast<int>(low.y); y < std::min(static_cast<int>(high.y), image_.height);
             ++y)
            for (int x = static_cast<int>(low.x);
                 x < std::min(static_cast<int>(high.x), image_.width); ++x) {
                const Vec2 offset = Vec2(x, y) + 0.5f - base;
                const float t = dot(offset, ahead) / length;
                const float aside = offset.x * ahead.y - offset.y * ahead.x;
                if (t < 0 || t > 1 || std::abs(aside) > width / 2 + 1) continue;
                const float cover = outline(t) * width / 2 - std::abs(aside) + 0.5f;
                // One half is darker, as if folded along the midrib.
                const float shade = (aside < 0 ? 0.86f : 1.0f) * (0.88f + 0.2f * t);
                if (cover > 0) lay_over(image_.at(x, y), colour * shade, std::min(cover, 1.0f));
            }
    }

    static void lay_over(Rgba& pixel, const Vec3& colour, float cover) {
        const float alpha = cover + (1 - cover) * static_cast<float>(pixel[3]) / 255;
        pixel = to_pixel(mix(Vec3(pixel[0], pixel[1], pixel[2]), colour, cover / alpha), alpha);
    }

    const FrondStyle& style_;
    Image image_;
    Random random_{1};
};

}  // namespace

Image paint_bark(const BarkStyle& style) {
    constexpr int size = 256;
    Image image(size, size);
    for (int y = 0; y < size; ++y)
        for (int x = 0; x < size; ++x)
            image.at(x, y) = to_pixel(bark_colour(style, Vec2(x, y) / float{size}), 1);
    return image;
}

Image paint_frond(const FrondStyle& style) {
    return FrondPainter(style).paint();
}

}  // namespace rigmill
