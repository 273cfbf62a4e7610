#include "lib/particles/sprites.h"

#include <algorithm>
#include <cmath>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "lib/core/random.h"

namespace rigmill::particles {
namespace {

/// Smooth noise from 0 to 1 that changes over about one unit.
float value_noise(const Vec2& p) {
    const Vec2 cell = floor(p);
    const auto corner = [&](int x, int y) {
        const auto row = static_cast<std::int64_t>(cell.y) + y;
        return Random(static_cast<std::uint64_t>(row * 1024 + static_cast<int>(cell.x) + x)).unit();
    };
    const Vec2 t = smoothstep(0.0f, 1.0f, p - cell);
    return glm::mix(glm::mix(corner(0, 0), corner(1, 0), t.x),
                    glm::mix(corner(0, 1), corner(1, 1), t.x), t.y);
}

float billows(const Vec2& p) {
    return (4 * value_noise(p * 2.5f) + 2 * value_noise(p * 5.0f) + value_noise(p * 10.0f)) / 7;
}

/// 1 up to `inner`, and 0 from `outer` on.
float falloff(float inner, float outer, float x) {
    return 1 - glm::smoothstep(inner, outer, x);
}

// Each gives the colour and alpha at a point from -1 to 1, with y up.

Vec4 smoke_at(const Vec2& p) {
    const float cloud = billows(p);
    const float alpha = falloff(0, 0.95f, length(p)) * (0.55f * cloud * cloud + 0.05f);
    return {Vec3(0.4f + 0.55f * billows(p + 7.0f)), alpha};
}

Vec4 flame_at(const Vec2& p) {
    const float taper = 0.7f - 0.3f * p.y;
    const Vec2 tongue((p.x + 0.35f * (billows(p) - 0.5f) * (p.y + 1)) / taper, p.y);
    const float heat = falloff(0, 1, length(tongue)) * (0.7f + 0.5f * billows(p + 3.0f));
    const Vec3 colour(1, 0.25f + 0.7f * heat, 0.03f + 0.45f * heat * heat * heat);
    return {colour, 0.6f * glm::smoothstep(0.0f, 0.8f, heat)};
}

Vec4 spark_at(const Vec2& p) {
    const float glow = falloff(0, 1, length(p)) * (0.8f + 0.3f * p.y);
    return {1, 0.5f + 0.6f * glow, 0.1f + 0.8f * glow * glow, 1.6f * glow};
}

Vec4 drop_at(const Vec2& p) {
    return {0.8f, 0.88f, 1, falloff(0.2f, 1, length(p)) * (0.55f + 0.3f * p.y)};
}

Vec4 flake_at(const Vec2& p) {
    constexpr float sine_of_60 = 0.8660254f;
    const float off_arm =
        std::min(std::abs(p.x), std::abs(std::abs(p.x) / 2 - std::abs(p.y) * sine_of_60));
    const float arms = falloff(0.05f, 0.2f, off_arm) * falloff(0.7f, 0.95f, length(p));
    return {Vec3(1), std::max(arms, falloff(0.2f, 0.7f, length(p)))};
}

}  // namespace

std::vector<std::string> sprite_names() {
    return {"smoke", "flame", "spark", "drop", "flake"};
}

Image draw_sprite(Sprite sprite) {
    constexpr std::array painters{smoke_at, flame_at, spark_at, drop_at, flake_at};
    constexpr int side = 64;
    Image image(side, side);
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            const Vec2 p = Vec2(x, side - 1 - y) * (2.0f / (side - 1)) - 1.0f;
            const Vec4 colour = clamp(painters[static_cast<std::size_t>(sprite)](p), 0.0f, 1.0f);
            for (int i = 0; i < 4; ++i)
                image.at(x, y)[i] = static_cast<std::uint8_t>(std::lround(colour[i] * 255));
        }
    }
    return image;
}

Image with_alpha_from_brightness(Image image) {
    if (!is_opaque(image)) return image;
    for (Rgba& pixel : image.pixels) {
        pixel[3] = std::max({pixel[0], pixel[1], pixel[2]});
        for (int i = 0; i < 3; ++i)
            pixel[i] = static_cast<std::uint8_t>(pixel[3] > 0 ? pixel[i] * 255 / pixel[3] : 255);
    }
    return image;
}

}  // namespace rigmill::particles
