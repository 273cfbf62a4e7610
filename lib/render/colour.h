#pragma once

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "lib/image/image.h"
#include "lib/scene/lanes.h"

namespace rigmill::render {

/// From 0..1 to 0..255. Values outside are clamped, and NaN gives 0.
inline std::uint8_t to_byte(float value) {
    constexpr float round_to_nearest = 0.5f;
    if (value >= 1) return 255;
    const float scaled = value > 0 ? value * 255 + round_to_nearest : 0;
    return static_cast<std::uint8_t>(scaled);
}

inline Rgba to_rgba(Lanes colour) {
#ifdef __SSE2__
    const Lanes scaled = lanes_min(lanes_max(Lanes{}, colour), Lanes{1, 1, 1, 1}) * 255 + 0.5f;
    const __m128i whole = _mm_cvttps_epi32(scaled);
    const __m128i shorts = _mm_packs_epi32(whole, whole);
    return std::bit_cast<Rgba>(_mm_cvtsi128_si32(_mm_packus_epi16(shorts, shorts)));
#else
    return {to_byte(colour[0]), to_byte(colour[1]), to_byte(colour[2]), to_byte(colour[3])};
#endif
}

inline Rgba to_rgba(const Vec4& colour) {
    return to_rgba(lanes_of(colour));
}

/// From 0 to 255.
inline Lanes channels_of(const Rgba& colour) {
#ifdef __SSE2__
    const __m128i zero = _mm_setzero_si128();
    const __m128i shorts = _mm_unpacklo_epi8(_mm_cvtsi32_si128(std::bit_cast<int>(colour)), zero);
    return _mm_cvtepi32_ps(_mm_unpacklo_epi16(shorts, zero));
#else
    return lanes_of(Vec4(colour[0], colour[1], colour[2], colour[3]));
#endif
}

/// From 0 to 1.
inline Lanes to_lanes(const Rgba& colour) {
    return channels_of(colour) * (1.0f / 255);
}

inline Vec4 to_vec4(const Rgba& colour) {
    return std::bit_cast<Vec4>(to_lanes(colour));
}

/// Near-black or near-white, whichever stands out more.
inline Rgba ink_on(const Rgba& background) {
    const bool light = 2 * background[0] + 5 * background[1] + background[2] > 8 * 140;
    return light ? Rgba{24, 26, 30, 255} : Rgba{236, 238, 242, 255};
}

}  // namespace rigmill::render
