#pragma once

#include "lib/anim/drift.h"

namespace rigmill {

/// Whether some morph track has keys that could go.
bool has_gliding_morphs(const Clip& clip);

/// Removes keys of morph tracks such that no vertex moves further than `tolerance` in the world.
/// Returns the furthest that one does, at the node that holds its mesh.
Drift reduce_morphs(const Scene& scene, Clip& clip, float tolerance);

/// Removes the vertex frames that clips showed `before` and that none shows now, and returns how
/// many. Blend shapes stay, since a game may set their weights itself.
std::size_t drop_unused_frames(Scene& scene, std::span<const Clip> before);

}  // namespace rigmill
