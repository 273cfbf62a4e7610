#include "lib/level/level.h"

#include "lib/anim/sample.h"
#include "lib/fit/by_material.h"
#include "lib/level/ensemble.h"
#include "lib/level/terrain.h"
#include "lib/scene/faces.h"
#include "lib/scene/validate.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

Heightmap ramp(Index columns, Index rows) {
    Heightmap map{columns, rows};
    for (Index row = 0; row < rows; ++row)
        for (Index column = 0; column < columns; ++column)
            map.heights.push_back(static_cast<float>(column + 2 * row));
    return map;
}

// Moves its node from x = 0 to x = 1.
Clip slide(Index node, double seconds) {
    return {.ticks_per_second = 30,
            .tracks = {{.node = node,
                        .scale = {{0, Vec3(2)}},
                        .translation = {{0, Vec3(0)}, {seconds * 30, Vec3(1, 0, 0)}}}}};
}

}  // namespace

TEST_CASE("terrain faces up and has the normals of its slope, whichever way its rows run") {
    for (const float row_spacing : {4.0f, -4.0f}) {
        const std::vector<Mesh> tiles =
            terrain_meshes(ramp(131, 3), {2, 0.5f, row_spacing}, {Vec2(1), Vec2(8, 4)});
        REQUIRE(tiles.size() == 2);
        CHECK(triangle_count(tiles[0]) + triangle_count(tiles[1]) == 130 * 2 * 2);
        CHECK(tiles[1].positions.front() == tiles[0].positions[128]);
        CHECK(tiles[1].positions.back() == Vec3(260, 67, 2 * row_spacing));
        CHECK(tiles[1].uv_sets[1].values.back() == Vec2(8, 4));
        for (const Mesh& tile : tiles) {
            const Vec3 face =
                unit_or(area_vector(tile.positions, std::span(tile.corners).last(3)), Vec3(0));
            CHECK(face.y > 0);
            CHECK(gap(tile.normals.values, std::vector(tile.positions.size(), face)) < 1e-5f);
        }
    }
}

TEST_CASE("smoothing a heightmap averages nine samples and keeps the border") {
    CHECK(smoothed({4, 3, {9, 0, 0, 0, 0, 18, 0, 0, 0, 0, 0, 0}}).heights ==
          std::vector<float>{9, 0, 0, 0, 0, 3, 2, 0, 0, 0, 0, 0});
}

TEST_CASE("merging by material keeps the shape, in one mesh for each material in use") {
    Scene scene = random_rig(3);
    scene.meshes[0].bones.clear();
    scene.nodes.push_back({.rest = Srt{.scale{-1, 2, 1}}, .meshes = {0}});
    scene.textures = {{"unused.png"}, {"used.png"}};
    scene.materials[0].maps = scene.materials[1].maps = {{.texture = 1}};
    scene.materials.push_back({.name = "unused"});

    const Scene merged = merged_by_material(scene);
    REQUIRE(broken_invariants(merged).empty());
    CHECK(merged.meshes.size() == 2);
    CHECK(merged.materials.size() == 2);
    CHECK(merged.textures == std::vector<Texture>{{"used.png"}});
    CHECK(signed_volume_of(triangles_of(merged)) ==
          doctest::Approx(signed_volume_of(triangles_of(scene))).epsilon(1e-4));
    CHECK(set_gap(positions_at_rest(merged), positions_at_rest(scene)) == 0);
}

TEST_CASE("merged meshes stay within 16-bit indices") {
    const Scene scene{.nodes = {{.meshes = {0, 0, 0, 0, 0}}},
                      .meshes = terrain_meshes(ramp(128, 101), Vec3(1), {})};
    const Scene merged = merged_by_material(scene);
    REQUIRE(merged.meshes.size() == 3);
    CHECK(merged.meshes[0].face_sizes.size() == 2 * 127 * 100 * 2);
}

TEST_CASE("clips that play together each repeat a whole number of times") {
    Diagnostics diagnostics;
    const auto x_at = [](const Clip& clip, Index track, double seconds) {
        return sample(clip.tracks[track].translation, seconds * clip.ticks_per_second).x;
    };
    const Clip exact = played_together(std::vector{slide(0, 3), slide(1, 2)}, diagnostics);
    CHECK(seconds_of(exact) == 6);
    CHECK(x_at(exact, 0, 4) == doctest::Approx(1.0 / 3).epsilon(1e-3));
    CHECK(x_at(exact, 1, 3.9) == doctest::Approx(0.95).epsilon(1e-3));
    CHECK(x_at(exact, 1, 4) == 0);
    CHECK(exact.tracks[1].scale.size() == 2);
    CHECK(diagnostics.all().empty());

    const Clip fitted = played_together(std::vector{slide(0, 4), slide(1, 1.02)}, diagnostics);
    CHECK(seconds_of(fitted) == 4);
    CHECK(x_at(fitted, 1, 3.5) == doctest::Approx(0.5).epsilon(1e-3));
    CHECK(contains(finding(diagnostics, "speed-changed")->message, "2.0%"));

    CHECK_THROWS_AS(played_together(std::vector{slide(0, 1e6), slide(1, 1e-6)}, diagnostics),
                    Error);
}

TEST_CASE("a few parts that multiply into a vast level are refused before it is built") {
    LevelAssembler assembler({});
    Index part = assembler.add({});
    const auto double_it = [&] {
        for (int i = 0; i < 64; ++i)
            part = assembler.add({{.nodes = {{}, {}}}, {{0, part}, {1, part}}});
    };
    CHECK(contains(error_of(double_it).message, "the baked level"));
    Diagnostics diagnostics;
    CHECK(assembler.assemble(3, diagnostics).scene.nodes.size() == 2 + 4 + 8);
}

}  // namespace rigmill::test
