#pragma once

#include "lib/scene/clip.h"

// One track as matrices or as components. What jumps in one form jumps in the other.
namespace rigmill {

/// For a track of matrices, without their shear. `previous` settles mirrors and signs, as for
/// decompose.
Track as_components(Track track, Srt previous, double ticks_per_second);

/// A matrix at every tick where the track has a key.
Track as_matrices(Track track, const Transform& rest);

}  // namespace rigmill
