#pragma once

#include "lib/image/image.h"
#include "lib/scene/transform.h"

namespace rigmill::render {

/// From 0..1 to 0..255. Values outside are clamped, and NaN gives 0.
inline std::uint8_t to_byte(float value) {
    constexpr float round_to_nearest = 0.5f;
    if (value >= 1) return 255;
    const float scaled = value > 0 ? value * 255 + round_to_nearest : 0;
    return static_cast<std::uint8_t>(scaled);
}

inline Rgba to_rgba(const Vec4& colour) {
    return {to_byte(colour.x), to_byte(colour.y), to_byte(colour.z), to_byte(colour.w)};
}

inline Vec4 to_vec4(const Rgba& colour) {
    return Vec4(colour[0], colour[1], colour[2], colour[3]) * (1.0f / 255);
}

/// Near-black or near-white, whichever stands out more.
inline Rgba ink_on(const Rgba& background) {
    const bool light = 2 * background[0] + 5 * background[1] + background[2] > 8 * 140;
    return light ? Rgba{24, 26, 30, 255} : Rgba{236, 238, 242, 255};
}

}  // namespace rigmill::render
