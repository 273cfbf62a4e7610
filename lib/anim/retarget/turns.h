#pragma once

#include <span>
#include <vector>

#include "lib/scene/transform.h"

// Rotations as matrices, which unlike quaternions can also hold a mirror.
namespace rigmill::retarget {

/// A vector, and where it should point.
struct Aim {
    Vec3 from;
    Vec3 to;
};

/// The rotation that meets the aims best; longer vectors count for more. Where they leave it open,
/// as a single aim does, it is the smallest one.
Mat3 best_turn(std::span<const Aim> aims);

/// The smallest rotation from one direction to another.
Mat3 swing(const Vec3& from, const Vec3& to);

/// A right-handed frame whose y is along `up` and whose x is as near to `across` as it can be.
Mat3 frame_of(const Vec3& across, const Vec3& up);

/// The axes of a transform, made square and of unit length. A mirror stays.
Mat3 axes_of(const Mat4& transform);

/// The 24 rotations that carry axes onto axes, the identity first.
const std::vector<Mat3>& quarter_turns();

/// The nearest axis if it is within so many degrees, and otherwise the direction itself.
Vec3 snapped_to_axis(const Vec3& direction, float degrees);

float degrees_of(const Mat3& turn);

}  // namespace rigmill::retarget
