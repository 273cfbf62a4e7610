#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <glm/ext/quaternion_double.hpp>
#include <glm/ext/vector_double3.hpp>

#include "lib/scene/clip.h"

// The keyframer's curves: Kochanek-Bartels splines with easing (Kochanek and Bartels, 1984), and
// for rotations their spherical form, squad (Shoemake, 1987).
namespace rigmill::tds {

struct SplineKey {
    std::int32_t frame = 0;
    float tension = 0;
    float continuity = 0;  ///< At -1 on both its keys, a segment is a straight line.
    float bias = 0;
    float ease_to = 0;
    float ease_from = 0;
    Vec3 value{0};              ///< Of a rotation, the turn since the last key: axis times angle.
    Quat rotation{1, 0, 0, 0};  ///< All turns up to this one.
};

/// Keys at ascending frames. A closed spline is smooth from its last key round to its first.
struct Spline {
    std::vector<SplineKey> keys;
    bool closed = false;
};

/// Is told how many keys there will be at most, before they are made. It throws to refuse them.
using AllowKeys = std::function<void(double count)>;

/// Linear keys that agree with the spline at whole frames: its own, and one for each frame of a
/// segment that curves. A segment of over a thousand frames is sampled more thinly.
Channel<Vec3> sampled_vectors(const Spline& spline, const AllowKeys& allow);
Channel<Quat> sampled_rotations(const Spline& spline, const AllowKeys& allow);

/// Between a rotation and its axis times its angle, which is at most half a turn.
glm::dquat rotation_by(const glm::dvec3& turn);
glm::dvec3 turn_of(const glm::dquat& rotation);

}  // namespace rigmill::tds
