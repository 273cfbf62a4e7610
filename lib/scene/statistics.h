#pragma once

#include "lib/scene/scene.h"

namespace rigmill {

/// Each mesh counts once, however many nodes hold it.
struct Statistics {
    std::size_t vertices = 0;
    std::size_t triangles = 0;  ///< With polygons counted as fans.
    std::size_t bones = 0;      ///< A node counts once, however many meshes it moves.
    std::size_t morph_targets = 0;
    std::size_t property_tracks = 0;
    std::size_t events = 0;
};

Statistics statistics_of(const Scene& scene);

/// "srt", "matrix", "morph" or "mixed".
const char* key_kind_of(const Clip& clip);

}  // namespace rigmill
