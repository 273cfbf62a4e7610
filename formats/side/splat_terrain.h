#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/core/encoding.h"
#include "lib/level/splat.h"
#include "lib/scene/index.h"

namespace rigmill {

/// The INI file in which the Game Institute's programs define a splat terrain. Names are UTF-8.
struct SplatTerrain {
    struct Layer {
        std::string texture;
        std::string mask;  ///< Empty for the base layer.
        SplatTiling tiling;
    };

    std::string heightmap;
    Index columns = 257;
    Index rows = 257;
    Vec3 scale{1};
    std::vector<Layer> layers;  ///< From the bottom; at least one.
};

/// Throws an Error that names the line.
SplatTerrain read_splat_terrain(std::string_view file, int codepage = western_codepage);

}  // namespace rigmill
