#include "lib/scene/decompose.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "lib/scene/lanes.h"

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

[[gnu::noinline]] Axes any_axes(const Axes& m, const Srt& previous) {
    Axes axes = orthonormal_axes(m);
    for (int i = 0; i < 3; ++i)
        if (previous.scale[i] < 0) axes[i] *= -1.0;
    if (std::abs(glm::determinant(axes)) < 0.5) fill_collapsed_axes(axes, previous.rotation);
    if (glm::determinant(axes) < 0) flip_farthest_axis(axes, previous.rotation);
    return axes;
}

// A short cut to any_axes, for the usual matrix that is far from mirrored or collapsed.
bool find_plain_axes(const Axes& m, const Srt& previous, Axes& axes) {
    if (previous.scale.x < 0 || previous.scale.y < 0 || previous.scale.z < 0) return false;
    axes[0] = normalize(m[0]);
    axes[1] = normalize(m[1] - axes[0] * dot(m[1], axes[0]));
    axes[2] = cross(axes[0], axes[1]);
    const double x = dot(axes[0], m[0]);
    const double y = dot(axes[1], m[1]);
    const double z = dot(axes[2], m[2]);
    const double least = 1e-6 * (dot(m[0], m[0]) + dot(m[1], m[1]) + dot(m[2], m[2]));
    return x * x > least && y * y > least && z * std::abs(z) > least;
}

Mat4 matrix_of_parts(const Quat& unit_rotation, Lanes scale, Lanes shear, Lanes translation) {
    const Mat3 axes = glm::mat3_cast(unit_rotation);
    const Lanes x = lanes_of(axes[0]);
    const Lanes y = lanes_of(axes[1]);
    const Lanes z = lanes_of(axes[2]);
    translation[3] = 1;
    // Adding 0 turns -0 into 0, which prints better.
    return std::bit_cast<Mat4>(LaneMatrix{x * scale[0] + 0, x * shear[0] + y * scale[1] + 0,
                                          x * shear[1] + y * shear[2] + z * scale[2] + 0,
                                          translation});
}

}  // namespace

bool Decomposition::is_unambiguous() const {
    const Vec3& scale = srt.scale;
    return std::min({scale.x, scale.y, scale.z}) > 1e-6f * std::max({scale.x, scale.y, scale.z});
}

[[gnu::flatten]] Decomposition decompose(const Mat4& m, const Srt& previous) {
    const Axes linear(m);
    Axes axes;
    if (!find_plain_axes(linear, previous, axes)) axes = any_axes(linear, previous);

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
    return matrix_of_parts(unit(parts.srt.rotation), lanes_of(parts.srt.scale),
                           lanes_of(parts.shear), lanes_of(parts.srt.translation));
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
    const bool can_reuse = to_.is_unambiguous();
    if (can_reuse) *this = MatrixBlend(to_, decompose(c, to_.srt));
    if (!can_reuse || is_half_turn()) *this = MatrixBlend(b, c);
}

[[gnu::flatten]] Mat4 MatrixBlend::at(float fraction) const {
    const auto mixed = [&](const Vec3& from, const Vec3& to) {
        return lanes_of(from) * (1 - fraction) + lanes_of(to) * fraction;
    };
    return matrix_of_parts(turn_.at(fraction), mixed(from_.srt.scale, to_.srt.scale),
                           mixed(from_.shear, to_.shear),
                           mixed(from_.srt.translation, to_.srt.translation));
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
