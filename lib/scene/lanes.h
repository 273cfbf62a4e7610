#pragma once

#include <bit>
#include <cstdint>

#include "lib/scene/transform.h"

// Four floats that are added or multiplied in one instruction, for the few loops that pose millions
// of points. Each lane is rounded as a lone float is, so results are the same on every processor.
namespace rigmill {

using Lanes [[gnu::vector_size(16)]] = float;

inline Lanes lanes_of(const Vec4& v) {
    return std::bit_cast<Lanes>(v);
}

inline Lanes lanes_of(const Vec3& v) {
    return Lanes{v.x, v.y, v.z, 0};
}

inline Vec3 xyz_of(Lanes v) {
    return {v[0], v[1], v[2]};
}

inline Lanes lanes_abs(Lanes v) {
    using Bits [[gnu::vector_size(16)]] = std::int32_t;
    return std::bit_cast<Lanes>(std::bit_cast<Bits>(v) & 0x7FFFFFFF);
}

inline Lanes lanes_min(Lanes a, Lanes b) {
    return b < a ? b : a;
}

inline Lanes lanes_max(Lanes a, Lanes b) {
    return a < b ? b : a;
}

inline Lanes lanes_mix(Lanes a, Lanes b, float fraction) {
    return a + (b - a) * fraction;
}

/// Of the first three lanes.
inline float lanes_dot(Lanes a, Lanes b) {
    const Lanes products = a * b;
    return products[0] + products[1] + products[2];
}

/// Of the first three lanes.
inline Lanes lanes_cross(Lanes a, Lanes b) {
    const auto rotated = [](Lanes v) { return Lanes{v[1], v[2], v[0], v[3]}; };
    return rotated(a * rotated(b) - rotated(a) * b);
}

/// A matrix as its columns.
struct LaneMatrix {
    Lanes x;
    Lanes y;
    Lanes z;
    Lanes origin;

    Lanes direction(Lanes v) const { return x * v[0] + y * v[1] + z * v[2]; }
    Lanes point(Lanes p) const { return direction(p) + origin; }
    Lanes point(const Vec3& p) const { return x * p.x + y * p.y + z * p.z + origin; }

    LaneMatrix operator*(const LaneMatrix& b) const {
        const auto times = [&](Lanes v) { return direction(v) + origin * v[3]; };
        return {times(b.x), times(b.y), times(b.z), times(b.origin)};
    }

    LaneMatrix operator-(const LaneMatrix& b) const {
        return {x - b.x, y - b.y, z - b.z, origin - b.origin};
    }

    bool is_zero() const {
        return lanes_dot(lanes_abs(x) + lanes_abs(y) + lanes_abs(z) + lanes_abs(origin),
                         Lanes{1, 1, 1, 1}) == 0;
    }
};

inline LaneMatrix lanes_of(const Mat4& m) {
    return {lanes_of(m[0]), lanes_of(m[1]), lanes_of(m[2]), lanes_of(m[3])};
}

/// a * b.
inline Mat4 product_of(const Mat4& a, const Mat4& b) {
    return std::bit_cast<Mat4>(lanes_of(a) * lanes_of(b));
}

/// Of an affine matrix. Not finite if that has collapsed.
inline LaneMatrix inverse_of(const LaneMatrix& m) {
    const Lanes first = lanes_cross(m.y, m.z);
    const Lanes second = lanes_cross(m.z, m.x);
    const Lanes third = lanes_cross(m.x, m.y);
    const float factor = 1 / lanes_dot(m.x, first);
    const auto column = [&](int i) { return Lanes{first[i], second[i], third[i], 0} * factor; };
    LaneMatrix inverse{column(0), column(1), column(2), {}};
    inverse.origin = Lanes{0, 0, 0, 1} - inverse.direction(m.origin);
    return inverse;
}

}  // namespace rigmill
