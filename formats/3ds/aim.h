#pragma once

#include <span>
#include <vector>

#include "lib/core/limits.h"
#include "lib/scene/scene.h"

// A camera or spotlight has no rotation in the file, but a target and a roll.
namespace rigmill::tds {

/// In the file's world space.
struct Aim {
    Vec3 position{0};
    Vec3 target{0};
    float roll = 0;  ///< In degrees.
};

/// The axes of something that looks along its -z and, without roll, has its +y towards the file's
/// +z. The children of a camera's node are placed in these.
Mat4 aimed_axes(const Aim& aim);

Aim aim_of(const Mat4& axes, float target_distance);

/// For each of `nodes`, its world matrix (the identity for no_index) at every frame up to `last`.
std::vector<Channel<Mat4>> world_at_every_frame(const Scene& scene, const Clip& clip, double last,
                                                std::span<const Index> nodes, const Limits& limits);

/// Leaves out each key that only repeats its neighbours.
template <class T>
Channel<T> without_holds(const Channel<T>& keys) {
    Channel<T> kept;
    for (std::size_t k = 0; k < keys.size(); ++k) {
        const bool changes_next = k + 1 < keys.size() && keys[k + 1].value != keys[k].value;
        if (k == 0 || keys[k - 1].value != keys[k].value || changes_next) kept.push_back(keys[k]);
    }
    return kept;
}

}  // namespace rigmill::tds
