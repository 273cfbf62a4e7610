#pragma once

#include <cstdint>
#include <variant>

#include <glm/ext/matrix_float3x3.hpp>
#include <glm/ext/matrix_float4x4.hpp>
#include <glm/ext/quaternion_float.hpp>
#include <glm/ext/vector_float2.hpp>
#include <glm/ext/vector_float3.hpp>
#include <glm/ext/vector_float4.hpp>

namespace rigmill {

/// Matrices act on column vectors, and a quaternion is constructed as (w, x, y, z).
using Vec2 = glm::vec2;
using Vec3 = glm::vec3;
using Vec4 = glm::vec4;
using Quat = glm::quat;
using Mat3 = glm::mat3;
using Mat4 = glm::mat4;

/// Scale acts first, then rotation, then translation.
struct Srt {
    Vec3 scale{1};
    Quat rotation{1, 0, 0, 0};
    Vec3 translation{0};

    bool operator==(const Srt&) const = default;
};

/// A transform in the form its file gave it: a matrix cannot tell which axis a mirror is on, and
/// components cannot hold shear.
using Transform = std::variant<Mat4, Srt>;

Mat4 to_matrix(const Srt& srt);
Mat4 to_matrix(const Transform& transform);

/// Any shear is lost; see decompose.h.
Srt to_srt(const Transform& transform);

inline Vec3 transform_point(const Mat4& m, const Vec3& p) {
    return Vec3(m[0]) * p.x + Vec3(m[1]) * p.y + Vec3(m[2]) * p.z + Vec3(m[3]);
}

/// Whether it turns a right hand into a left one.
bool mirrors(const Mat4& m);

/// What carries normals along with `m`, up to their length. Defined for singular matrices too.
Mat3 normal_matrix(const Mat4& m);

/// The identity if `m` is singular.
Mat4 inverse_or_identity(const Mat4& m);

/// At unit length, or `fallback` if `v` has no direction.
Vec3 unit_or(const Vec3& v, const Vec3& fallback);

/// At unit length; a zero quaternion gives the identity.
Quat unit(const Quat& q);

/// `q` or -q, which are the same rotation: the one on the side of `reference`.
Quat on_side_of(const Quat& q, const Quat& reference);

/// Turns along the shorter arc at an even speed. The inputs need not have unit length.
Quat slerp(const Quat& a, const Quat& b, float fraction);

}  // namespace rigmill
