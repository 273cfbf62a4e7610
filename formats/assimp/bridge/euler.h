#pragma once

#include "lib/scene/transform.h"

namespace rigmill::assimp {

/// FBX's angles for a rotation: in degrees about x, then y, then z. Of all that give it, these are
/// the nearest to `previous`, so that a curve through them does not swing.
Vec3 euler_degrees(const Quat& rotation, const Vec3& previous);

}  // namespace rigmill::assimp
