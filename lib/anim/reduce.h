#pragma once

#include "lib/anim/drift.h"

namespace rigmill {

/// Removes keys such that no vertex or joint moves further than `tolerance` in world space, at the
/// clip's keys or between them. Returns the worst that it measures afterwards. A stepped channel
/// loses only keys that repeat a value. Other property tracks, and tracks without a node,
/// stay as they are.
Drift reduce_clip(const Scene& scene, Clip& clip, float tolerance);

}  // namespace rigmill
