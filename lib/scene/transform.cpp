#include "lib/scene/transform.h"

#include <cmath>

#include <glm/gtc/quaternion.hpp>
#include <glm/matrix.hpp>

#include "lib/scene/arc.h"
#include "lib/scene/decompose.h"

namespace rigmill {

[[gnu::flatten]] Mat4 to_matrix(const Srt& srt) {
    const Mat3 axes = glm::mat3_cast(unit(srt.rotation));
    return {Vec4(axes[0] * srt.scale.x, 0), Vec4(axes[1] * srt.scale.y, 0),
            Vec4(axes[2] * srt.scale.z, 0), Vec4(srt.translation, 1)};
}

Mat4 to_matrix(const Transform& transform) {
    const Srt* srt = std::get_if<Srt>(&transform);
    return srt ? to_matrix(*srt) : std::get<Mat4>(transform);
}

Srt to_srt(const Transform& transform) {
    const Srt* srt = std::get_if<Srt>(&transform);
    return srt ? *srt : decompose(std::get<Mat4>(transform)).srt;
}

bool mirrors(const Mat4& m) {
    return glm::determinant(glm::dmat3(m)) < 0;
}

Mat3 normal_matrix(const Mat4& m) {
    const Mat3 a(m);
    const Mat3 cofactors(cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1]));
    const float determinant = dot(a[0], cofactors[0]);
    return std::isnormal(determinant) ? cofactors / determinant : cofactors;
}

Mat4 inverse_or_identity(const Mat4& m) {
    const glm::dmat4 wide(m);
    return std::abs(glm::determinant(wide)) > 1e-60 ? Mat4(glm::inverse(wide)) : Mat4(1);
}

Vec3 unit_or(const Vec3& v, const Vec3& fallback) {
    const float length = glm::length(v);
    return std::isnormal(length) ? v / length : fallback;
}

Quat unit(const Quat& q) {
    const float length = glm::length(q);
    return std::isnormal(length) ? q / length : Quat(1, 0, 0, 0);
}

Quat on_side_of(const Quat& q, const Quat& reference) {
    return dot(q, reference) < 0 ? -q : q;
}

[[gnu::flatten]] Quat slerp(const Quat& a, const Quat& b, float fraction) {
    return Arc(a, b).at(fraction);
}

}  // namespace rigmill
