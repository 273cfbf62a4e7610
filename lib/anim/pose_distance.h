#pragma once

#include "lib/anim/pose.h"

// How far two poses of a scene are apart, in world space.
namespace rigmill {

float largest_vertex_move(const Scene& scene, const Pose& from, const Pose& to);

/// Of any vertex or node.
float largest_move(const Scene& scene, const Pose& from, const Pose& to);

}  // namespace rigmill
