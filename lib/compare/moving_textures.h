#pragma once

#include "lib/compare/compare.h"

namespace rigmill {

/// Compares how far two clips carry each texture from where it rests. So it does not matter whether
/// a file has the resting placement in its maps, as glTF does, or in its UVs, as .X does.
void compare_moving_textures(const Scene& a, Index clip_a, const Scene& b, Index clip_b,
                             Comparison& result);

}  // namespace rigmill
