#pragma once

#include <vector>

#include "lib/scene/mesh.h"

namespace rigmill {

/// A grid of at least 2 by 2 heights, row after row.
struct Heightmap {
    Index columns = 0;
    Index rows = 0;
    std::vector<float> heights;

    float at(Index column, Index row) const { return heights[std::size_t{row} * columns + column]; }
};

/// Each height away from the border becomes the mean of the nine around it, which hides the steps
/// of 8-bit samples.
Heightmap smoothed(const Heightmap& map);

/// Triangles that face up, with the sample (column, row) at (column, height, row) * scale. They
/// come in tiles that 16-bit indices can draw, whose normals agree where they meet. Each of
/// `uv_repeats` gives a UV set that runs from 0 to that value across the whole map.
std::vector<Mesh> terrain_meshes(const Heightmap& map, const Vec3& scale,
                                 const std::vector<Vec2>& uv_repeats);

}  // namespace rigmill
