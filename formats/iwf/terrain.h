#pragma once

#include "formats/iwf/entities.h"

namespace rigmill::iwf {

/// The terrain of a plain heightmap entity, in the entity's own space, from the bytes of its
/// heightmap file. Its textures are only named. Throws an Error if the file is too small.
Scene terrain_scene(TerrainEntity terrain, std::string_view heightmap, Diagnostics& diagnostics,
                    const Limits& limits = {});

}  // namespace rigmill::iwf
