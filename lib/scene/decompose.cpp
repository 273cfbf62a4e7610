#include "lib/scene/decompose.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

namespace rigmill {
namespace {

using Axes = glm::dmat3;

glm::dvec3 without_parts_along(glm::dvec3 v, const Axes& axes) {
    for (int i = 0; i < 3; ++i) v -= axes[i] * dot(v, axes[i]);
    return v;
}

// Unit axes at right angles; zero where the matrix has collapsed.
Axes orthonormal_axes(const Axes& m) {
    const double largest = std::max({dot(m[0], m[0]), dot(m[1], m[1]), dot(m[2], m[2])});
    Axes axes(0);
    for (int i = 0; i < 3; ++i) {
        const glm::dvec3 rest = without_parts_along(m[i], axes);
        if (dot(rest, rest) > 1e-14 * largest) axes[i] = normalize(rest);
    }
    return axes;
}

// Completes collapsed axes to a rotation that is close to `previous`.
void fill_collapsed_axes(Axes& axes, const Quat& previous) {
    const Axes wanted = glm::mat3_cast(glm::dquat(unit(previous)));
    const auto is_collapsed = [&](int i) { return axes[i] == glm::dvec3(0); };
    for (int i = 0; i < 3; ++i) {
        if (!is_collapsed(i)) continue;
        const int j = (i + 1) % 3;
        const int k = (i + 2) % 3;
        if (!is_collapsed(j) && !is_collapsed(k)) {
            axes[i] = cross(axes[j], axes[k]);
            return;
        }
        glm::dvec3 free = without_parts_along(wanted[i], axes);
        if (dot(free, free) < 1e-6) free = without_parts_along(wanted[j], axes);
        axes[i] = normalize(free);
    }
}

// Mirrors the one axis that leaves the least turn from `previous`.
void flip_farthest_axis(Axes& axes, const Quat& previous) {
    const Axes wanted = glm::mat3_cast(glm::dquat(unit(previous)));
    const std::array agreement{dot(axes[0], wanted[0]), dot(axes[1], wanted[1]),
                               dot(axes[2], wanted[2])};
    axes[static_cast<int>(std::ranges::min_element(agreement) - agreement.begin())] *= -1.0;
}

}  // namespace

[[gnu::flatten]] Decomposition decompose(const Mat4& m, const Srt& previous) {
    const Axes linear(m);
    Axes axes = orthonormal_axes(linear);
    for (int i = 0; i < 3; ++i)
        if (previous.scale[i] < 0) axes[i] *= -1.0;

    if (std::abs(glm::determinant(axes)) < 0.5) fill_collapsed_axes(axes, previous.rotation);
    if (glm::determinant(axes) < 0) flip_farthest_axis(axes, previous.rotation);

    const auto stretch = [&](int row, int column) {
        return static_cast<float>(dot(axes[row], linear[column]));
    };
    const Quat rotation(glm::quat_cast(axes));
    return {.srt = {.scale = {stretch(0, 0), stretch(1, 1), stretch(2, 2)},
                    .rotation = on_side_of(rotation, previous.rotation),
                    .translation = Vec3(m[3])},
            .shear = {stretch(0, 1), stretch(0, 2), stretch(1, 2)}};
}

Mat4 recompose(const Decomposition& parts) {
    const Vec3& scale = parts.srt.scale;
    const Mat3 stretch({scale.x, 0, 0}, {parts.shear.x, scale.y, 0},
                       {parts.shear.y, parts.shear.z, scale.z});
    Mat4 m(glm::mat3_cast(unit(parts.srt.rotation)) * stretch);
    m[3] = Vec4(parts.srt.translation, 1);
    return m;
}

Mat4 interpolate(const Mat4& a, const Mat4& b, float fraction) {
    return a == b ? a : MatrixBlend(a, b).at(fraction);
}

MatrixBlend::MatrixBlend(const Mat4& a, const Mat4& b)
    : from_(decompose(a)), to_(decompose(b, from_.srt)) {
    const Vec3& scale = from_.srt.scale;
    if (scale.x * scale.y * scale.z == 0) from_ = decompose(a, to_.srt);
    turn_ = Arc(from_.srt.rotation, to_.srt.rotation);
}

void MatrixBlend::move_on(const Mat4& b, const Mat4& c) {
    // Only with a mirror or a collapsed axis do the parts of `b` depend on what came before it.
    const Vec3& scale = to_.srt.scale;
    if (std::min({scale.x, scale.y, scale.z}) > 1e-6f * std::max({scale.x, scale.y, scale.z})) {
        from_ = to_;
        to_ = decompose(c, from_.srt);
        turn_ = Arc(from_.srt.rotation, to_.srt.rotation);
    } else {
        *this = MatrixBlend(b, c);
    }
}

[[gnu::flatten]] Mat4 MatrixBlend::at(float fraction) const {
    return recompose(
        {.srt = {.scale = mix(from_.srt.scale, to_.srt.scale, fraction),
                 .rotation = turn_.at(fraction),
                 .translation = mix(from_.srt.translation, to_.srt.translation, fraction)},
         .shear = mix(from_.shear, to_.shear, fraction)});
}

float shear_of(const Mat4& m) {
    const Vec3 none(0);
    const Vec3 x = unit_or(Vec3(m[0]), none);
    const Vec3 y = unit_or(Vec3(m[1]), none);
    const Vec3 z = unit_or(Vec3(m[2]), none);
    return std::max({std::abs(dot(x, y)), std::abs(dot(x, z)), std::abs(dot(y, z)),
                     std::abs(m[0].w), std::abs(m[1].w), std::abs(m[2].w), std::abs(m[3].w - 1)});
}

}  // namespace rigmill
