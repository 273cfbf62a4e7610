#pragma once

#include "lib/scene/scene.h"

// Making a clip fit to repeat.
namespace rigmill {

/// The node whose translation carries the model along the ground: of those with at least half of
/// the clip's tracks at or below them, the one that travels furthest. no_index if none travels.
Index find_travelling_root(const Scene& scene, const Clip& clip);

/// Takes the steady part of the root's travel in x and z out, so that it ends above where it
/// started; sway and height stay. Returns the travel that was removed, in world space.
Vec3 remove_root_motion(const Scene& scene, Clip& clip, Index root);

/// Appends the first pose `ticks_later` than the end, unless the clip already ends in it. A root
/// that has travelled more than a tenth of `model_size` goes on instead of jumping back. Returns
/// whether it appended.
bool close_loop(const Scene& scene, Clip& clip, double ticks_later, float model_size);

}  // namespace rigmill
