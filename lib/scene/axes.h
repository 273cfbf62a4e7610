#pragma once

#include <array>

#include "lib/scene/scene.h"

namespace rigmill {

/// A change of axes that only swaps and negates them, and so is exact: the new coordinate i is
/// sign[i] times the old coordinate source[i].
struct AxisMap {
    std::array<int, 3> source{0, 1, 2};
    std::array<float, 3> sign{1, 1, 1};

    Vec3 operator()(const Vec3& v) const {
        return {sign[0] * v[source[0]], sign[1] * v[source[1]], sign[2] * v[source[2]]};
    }

    /// The same motion, seen in the new axes.
    Quat operator()(const Quat& q) const;
    Mat4 operator()(const Mat4& m) const;
    Srt operator()(const Srt& srt) const;

    Vec3 of_scale(const Vec3& s) const { return {s[source[0]], s[source[1]], s[source[2]]}; }
    bool changes_hand() const;
    AxisMap inverse() const;

    bool operator==(const AxisMap&) const = default;
};

/// Between Direct3D's left-handed space and ours, either way.
constexpr AxisMap mirror_z{{0, 1, 2}, {1, 1, -1}};
/// (x, y, z) to (x, z, -y).
constexpr AxisMap z_up_to_y_up{{0, 2, 1}, {1, 1, -1}};

/// Restates the whole scene in other axes. Faces stay right side out, and cameras and lights keep
/// their aim.
void change_axes(Scene& scene, const AxisMap& map);

/// Makes every length `factor` times as long, without adding scale to any transform.
void scale_scene(Scene& scene, float factor);

}  // namespace rigmill
