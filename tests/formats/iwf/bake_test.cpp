#include <algorithm>

#include "formats/bake_level.h"
#include "formats/io.h"
#include "formats/iwf/entities.h"
#include "lib/anim/deform.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/statistics.h"
#include "lib/scene/validate.h"
#include "tests/formats/iwf/files.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/gltf_validator.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::iwf_bytes {
namespace {

Scene baked(const Path& level, Diagnostics&& diagnostics = {}) {
    Scene scene = bake_level(level, diagnostics).scene;
    CHECK(broken_invariants(scene).empty());
    return scene;
}

std::string terrain(u32 columns, u32 rows, const std::string& heightmap = "Hill.RAW") {
    return entity(0x201, "Hill",
                  pack(0, 0, columns, rows) + str16(heightmap) + str16("base.png") +
                      str16("detail.png") + pack(Vec3(2, 0.5f, 3), Vec2(6, 7)),
                  {0, 10, 0});
}

std::string two_trees_and_a_rig() {
    const TreeProperties sapling{.max_iteration_count = 3, .bark_texture = "bark.png"};
    iwf::Document document;
    iwf::add_entity(document, {"Old oak", Mat4(1), sapling});
    iwf::add_entity(document, {"Old oak", to_matrix(Srt{.translation{9, 0, 0}}), sapling});
    iwf::add_entity(document, {"Hero", Mat4(1), iwf::ReferenceEntity{.file = "rig.x"}});
    return iwf::write_document(document);
}

std::vector<Vec3> shifted(std::vector<Vec3> points, Vec3 by) {
    for (Vec3& point : points) point += by;
    return points;
}

}  // namespace

TEST_CASE("baking merges surfaces, keeps lights, and instances what is referred to twice") {
    const TempFolder folder;
    folder.write("Props/Tile.iwf", file({red_and_glass(), mesh("", {floor_tile(0, 1)})}));
    const Path level = folder.write(
        "level.iwf",
        file({red_and_glass(), mesh("a", {floor_tile(1, 0)}), mesh("b", {floor_tile(2, 0)}),
              chunk(0x10, str8("Group"), {lamp({1, 2, 3})}),
              reference("One", "props\\tile.IWF", {10, 0, 0}),
              reference("Two", "tile.iwf", {0, 0, 20}, "C:\\Game\\Props\\"),
              reference("Gone", "gone.x"), entity(0x203, "Inner", pack(0, 0)),
              entity(0x201, "Splat", pack(1)), entity(0x204, "Mist", std::string(28, '\0'))}));
    Diagnostics diagnostics;
    const Scene scene = bake_level(level, diagnostics).scene;

    CHECK(scene.meshes.size() == 2);
    CHECK(mesh_instances(scene).size() == 3);
    const Box box = bounds_of(scene, rest_pose(scene));
    CHECK(box.low == Vec3(0, 0, -21));
    CHECK(box.high == Vec3(11, 2, 0));
    CHECK(rest_pose(scene).world[scene.lights.at(0).node][3] == Vec4(1, 2, -3, 1));
    CHECK(scene.source.files.size() == 2);
    CHECK(contains(finding(diagnostics, "missing-file")->message, "gone.x"));
    CHECK_FALSE(scene.fog);  // The entity turns it off.
    CHECK(finding(diagnostics, "unsupported"));
}

TEST_CASE("bake refuses a circle of references, and a model") {
    const TempFolder folder;
    const std::string top = folder.write("top.iwf", file({reference("", "a.iwf")}));
    folder.write("a.iwf", file({reference("", "b.iwf")}));
    folder.write("b.iwf", file({reference("", ".\\A.IWF")}));
    const RunResult result = run({"bake", top, "-o", folder / "out.iwf"});
    CHECK(result.code == 1);
    CHECK(contains(result.err, "a.iwf -> b.iwf -> a.iwf [cyclic-reference]"));
    CHECK_FALSE(exists(Path(folder / "out.iwf")));

    const Path model = folder.write("model.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    CHECK(error_of([&] { baked(model); }).rule == "not-a-level");
}

TEST_CASE("a terrain takes its size from the entity or from its heightmap") {
    const TempFolder folder;
    const auto far_corner = [&](u32 columns, u32 rows, std::size_t bytes, bool warns) {
        folder.write("hill.raw", std::string(bytes, '\xC8'));
        Diagnostics diagnostics;
        const Path level = folder.write("level.iwf", file({terrain(columns, rows)}));
        const Scene scene = bake_level(level, diagnostics).scene;
        CHECK((finding(diagnostics, "bad-heightmap") != nullptr) == warns);
        CHECK(scene.meshes.at(0).uv_sets.at(1).values.back() == Vec2(6, 7));
        CHECK(scene.materials.at(0).maps.at(1).uv_set == 1);
        return positions_at_rest(scene).back();
    };
    CHECK(far_corner(0, 0, 16, false) == Vec3(6, 110, -9));
    CHECK(far_corner(8, 0, 16, false) == Vec3(14, 110, -3));
    CHECK(far_corner(0, 8, 16, false) == Vec3(2, 110, -21));
    CHECK(far_corner(8, 2, 16, false) == Vec3(14, 110, -3));
    CHECK(far_corner(9, 9, 16, true) == Vec3(6, 110, -9));
    CHECK(far_corner(0, 0, 18, true) == Vec3(6, 110, -9));
    CHECK(error_of([&] { far_corner(0, 0, 3, true); }).rule == "bad-heightmap");
    CHECK(baked(folder.write("level.iwf", file({terrain(0, 0, "gone.raw")}))).meshes.empty());
}

TEST_CASE("the first clip of a baked level plays the trees' wind and the models' first clips") {
    const TempFolder folder;
    Diagnostics diagnostics;
    const Scene rig = random_rig(2, {.clips = 2, .frames = 30});
    write_scene(rig, folder / "rig.x", diagnostics);
    const Scene scene = baked(folder.write("level.iwf", two_trees_and_a_rig()));
    REQUIRE(scene.clips.size() == 3);
    CHECK(scene.clips[0].name == "Level");
    CHECK(scene.clips[2].name == "Hero_clip1");

    const std::vector<Vec3> hero = positions_at(load(folder / "rig.x"), 0, 0.4);
    const std::vector<Vec3> all = positions_at(scene, 0, 2.4);
    const std::size_t per_tree = (all.size() - hero.size()) / 2;
    const auto part = [&](std::size_t first, std::size_t count) {
        return std::vector(all.data() + first, all.data() + first + count);
    };
    CHECK(gap(part(2 * per_tree, hero.size()), hero) < 1e-3f);
    CHECK(gap(part(per_tree, per_tree), shifted(part(0, per_tree), {9, 0, 0})) < 1e-4f);
    CHECK(gap(all[per_tree - 1], positions_at(scene, 0, 1)[per_tree - 1]) > 1e-3f);
}

TEST_CASE("--split-trees writes each tree under the name of the node that it leaves") {
    const TempFolder folder;
    const std::string level = folder.write("level.iwf", two_trees_and_a_rig());
    REQUIRE(run({"bake", level, "-o", folder / "out.x", "--split-trees", folder / "trees"}).code ==
            0);
    const Scene scene = load(folder / "out.x");
    CHECK(scene.meshes.empty());
    CHECK(rest_pose(scene).world[find_node(scene, "Old_oak_2")][3].x == 9);
    for (const char* name : {"trees/Old_oak.x", "trees/Old_oak_2.x"}) {
        const Scene tree = load(folder / name);
        CHECK(statistics_of(tree).bones > 1);
        CHECK(tree.clips.at(0).name == "Wind");
    }
    CHECK(run({"bake", level, "-o", folder / "Old_oak.x", "--split-trees", folder / ""}).code == 2);
}

TEST_CASE("the sample level bakes with nothing missing") {
    Diagnostics diagnostics;
    const Scene scene = bake_level(project_path("samples/level/clearing.iwf"), diagnostics).scene;
    CHECK_FALSE(finding(diagnostics, "missing-file"));
    CHECK_FALSE(finding(diagnostics, "missing-texture"));
    for (const char* entity_name : {"Robot", "oak4", "shrub10"}) {
        const Index entity = find_node(scene, entity_name);
        CHECK(std::ranges::any_of(scene.clips.at(0).tracks, [&](const Track& track) {
            Index node = track.node;
            while (node != no_index && node != entity) node = scene.nodes[node].parent;
            return node == entity;
        }));
    }
}

TEST_CASE("baked levels pass the Khronos validator" * needs_validator() * takes_long()) {
    const TempFolder folder;
    std::vector<Path> levels = has_corpus() ? corpus_files({"iwf"}) : std::vector<Path>();
    levels.push_back(project_path("samples/level/clearing.iwf"));
    for (const Path& level : levels) {
        const std::string output = folder / (path_to_utf8(level.stem()) + ".glb");
        CHECK(run({"bake", path_to_utf8(level), "-o", output}).code == 0);
    }
    check_with_validator(folder.path(), levels.size());
}

TEST_CASE("real levels bake to files in which Assimp sees the same" * needs_assimp_and_corpus()) {
    const TempFolder folder;
    const Scene colony = load(corpus_path("iwf/Colony5.iwf"));
    const Scene landscape = load(corpus_path("iwf/AnimLandscape.x"));
    const Vec3 place(rest_pose(load(corpus_path("iwf/AnimLandscape.iwf"))).world[1][3]);
    const double seconds = seconds_of(landscape.clips.at(0)) * 0.4;
    const std::vector<Vec3> moved = shifted(positions_at(landscape, 0, seconds), place);
    const float tolerance = model_size(landscape) * 1e-4f;
    REQUIRE(gap(moved, shifted(positions_at(landscape, 0, 0), place)) > 100 * tolerance);

    for (const std::string& output : {folder / "level.x", folder / "level.glb"}) {
        INFO(output);
        const auto bake = [&](const char* level) {
            REQUIRE(run({"bake", path_to_utf8(corpus_path(level)), "-o", output}).code == 0);
        };
        bake("iwf/Colony5.iwf");
        const Triangles seen = AssimpModel(output).triangles_at_rest();
        CHECK(set_gap(corners_of(seen), positions_at_rest(colony)) < 1e-3f);
        CHECK(signed_volume_of(seen) ==
              doctest::Approx(signed_volume_of(triangles_of(colony))).epsilon(1e-2));

        bake("iwf/AnimLandscape.iwf");
        const Scene baked = load(path_from_utf8(output));
        const Box sky = bounds_of(baked, rest_pose(baked));
        std::vector<Vec3> under_sky = moved;
        for (int i = 0; i < 8; ++i) under_sky.push_back(sky.corner(i));
        CHECK(set_gap(corners_of(AssimpModel(output).triangles_at(0, seconds)), under_sky) <
              tolerance);
    }
}

}  // namespace rigmill::test::iwf_bytes
