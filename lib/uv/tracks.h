#pragma once

#include <span>

#include "lib/uv/loop.h"

// Moving textures as property tracks. The material must have a diffuse map.
namespace rigmill::uv {

/// Scrolls or spins that map, and with it the material's other maps that lie as it does. Shadows
/// that are baked into an occlusion map stay where they are.
void add_glide(const Scene& scene, Clip& clip, Index material, const Loop& loop, const Run& run,
               const Limits& limits = {});

/// Steps that map, whose image must be the atlas, through the cells. At rest it shows the first.
void add_flips(Scene& scene, Clip& clip, Index material, std::span<const UvPlacement> cells,
               const Channel<Index>& steps);

}  // namespace rigmill::uv
