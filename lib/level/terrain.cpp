#include "lib/level/terrain.h"

#include <algorithm>

#include "lib/scene/faces.h"

namespace rigmill {
namespace {

constexpr Index tile_quads = 128;

// From central differences, which are one-sided at the border.
Vec3 terrain_normal(const Heightmap& map, const Vec3& scale, Index column, Index row) {
    const Index left = column - (column > 0);
    const Index right = std::min(column + 1, map.columns - 1);
    const Index before = row - (row > 0);
    const Index after = std::min(row + 1, map.rows - 1);
    const Vec2 rise(map.at(right, row) - map.at(left, row),
                    map.at(column, after) - map.at(column, before));
    const Vec2 run = Vec2(right - left, after - before) * Vec2(scale.x, scale.z);
    if (run.x == 0 || run.y == 0) return {0, 1, 0};
    const Vec2 slope = rise * scale.y / run;
    return unit_or({-slope.x, 1, -slope.y}, {0, 1, 0});
}

Mesh terrain_tile(const Heightmap& map, const Vec3& scale, const std::vector<Vec2>& uv_repeats,
                  Index first_column, Index first_row) {
    const Index columns = std::min(tile_quads + 1, map.columns - first_column);
    const Index rows = std::min(tile_quads + 1, map.rows - first_row);
    Mesh tile;
    tile.uv_sets.resize(uv_repeats.size());
    for (Index row = first_row; row < first_row + rows; ++row) {
        for (Index column = first_column; column < first_column + columns; ++column) {
            tile.positions.push_back(Vec3(column, map.at(column, row), row) * scale);
            tile.normals.values.push_back(terrain_normal(map, scale, column, row));
            const Vec2 across = Vec2(column, row) / Vec2(map.columns - 1, map.rows - 1);
            for (std::size_t set = 0; set < uv_repeats.size(); ++set)
                tile.uv_sets[set].values.push_back(across * uv_repeats[set]);
        }
    }
    for (Index row = 0; row + 1 < rows; ++row) {
        for (Index here = row * columns; here + 1 < (row + 1) * columns; ++here) {
            const Index next = here + columns;
            tile.corners.insert(tile.corners.end(),
                                {here, next, here + 1, here + 1, next, next + 1});
        }
    }
    tile.face_sizes.assign(tile.corners.size() / 3, 3);
    if ((scale.x < 0) != (scale.z < 0)) reverse_winding(tile);
    return tile;
}

}  // namespace

Heightmap smoothed(const Heightmap& map) {
    Heightmap result = map;
    for (Index row = 1; row + 1 < map.rows; ++row) {
        for (Index column = 1; column + 1 < map.columns; ++column) {
            float sum = 0;
            for (Index i = 0; i < 9; ++i) sum += map.at(column - 1 + i % 3, row - 1 + i / 3);
            result.heights[std::size_t{row} * map.columns + column] = sum / 9;
        }
    }
    return result;
}

std::vector<Mesh> terrain_meshes(const Heightmap& map, const Vec3& scale,
                                 const std::vector<Vec2>& uv_repeats) {
    std::vector<Mesh> tiles;
    for (Index row = 0; row + 1 < map.rows; row += tile_quads)
        for (Index column = 0; column + 1 < map.columns; column += tile_quads)
            tiles.push_back(terrain_tile(map, scale, uv_repeats, column, row));
    return tiles;
}

}  // namespace rigmill
