#include "formats/iwf/terrain.h"

#include <cmath>

#include <fmt/core.h>

#include "lib/level/terrain.h"
#include "lib/scene/axes.h"
#include "lib/scene/finite_numbers.h"
#include "lib/scene/textures_by_name.h"

namespace rigmill::iwf {
namespace {

// The file has no header: one byte for each sample.
Heightmap read_heightmap(const TerrainEntity& terrain, std::string_view bytes,
                         Diagnostics& diagnostics, const Limits& limits) {
    const std::uint64_t size = bytes.size();
    std::uint64_t columns = terrain.columns;
    std::uint64_t rows = terrain.rows;
    if (columns == 0 && rows != 0) {
        columns = size / rows;
    } else if (columns != 0 && rows == 0) {
        rows = size / columns;
    } else if (columns * rows != size) {
        // The known game loader takes a square even if both are given, so they may be stale.
        const auto side = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(size)));
        if (columns == 0 || columns * rows > size || side * side == size) columns = rows = side;
    }

    const std::string fit =
        fmt::format("the heightmap's {} bytes are taken as {} by {} samples", size, columns, rows);
    if (columns < 2 || rows < 2) throw Error("bad-heightmap", {}, fit + ", which is too few");
    if (columns * rows != size || (terrain.columns != 0 && columns != terrain.columns) ||
        (terrain.rows != 0 && rows != terrain.rows))
        diagnostics.warn("bad-heightmap", {}, fit,
                         "it should have one byte a sample and no header");

    constexpr std::uint64_t meshed_bytes_per_sample = 80;
    limits.check_elements(static_cast<double>(columns * rows), "the terrain's vertices");
    limits.check_bytes(columns * rows * meshed_bytes_per_sample, "the meshed terrain");
    const std::vector<std::uint8_t> samples =
        ByteReader(bytes).read_array<std::uint8_t>(std::int64_t(columns * rows), "samples");
    return {Index(columns), Index(rows), {samples.begin(), samples.end()}};
}

}  // namespace

Scene terrain_scene(TerrainEntity terrain, std::string_view heightmap, Diagnostics& diagnostics,
                    const Limits& limits) {
    FiniteNumbers(diagnostics).repair(terrain.scale, terrain.detail_repeats);
    Scene scene;
    TexturesByName textures(scene);
    Material& material = scene.materials.emplace_back(Material{.name = "ground"});
    std::vector<Vec2> uv_repeats{Vec2(1)};
    if (!terrain.base_texture.empty())
        material.maps.push_back({.texture = textures.named(terrain.base_texture)});
    if (!terrain.detail_texture.empty()) {
        if (material.maps.empty()) uv_repeats.clear();
        material.maps.push_back({.texture = textures.named(terrain.detail_texture),
                                 .uv_set = append(uv_repeats, terrain.detail_repeats)});
    }

    scene.meshes = terrain_meshes(smoothed(read_heightmap(terrain, heightmap, diagnostics, limits)),
                                  mirror_z(terrain.scale), uv_repeats);
    for (Index i = 0; i < count_of(scene.meshes); ++i) {
        Mesh& tile = scene.meshes[i];
        tile.name = "ground";
        tile.face_materials.assign(tile.face_sizes.size(), 0);
        scene.nodes.push_back({.name = tile.name, .meshes = {i}});
    }
    return scene;
}

}  // namespace rigmill::iwf
