#include <algorithm>

#include <glm/ext/vector_int2.hpp>
#include <glm/ext/vector_int2_sized.hpp>

#include "formats/io.h"
#include "formats/md3/document.h"
#include "lib/anim/pose.h"
#include "lib/scene/adjust.h"
#include "lib/scene/faces.h"
#include "lib/scene/hierarchy.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

std::vector<OutputFile> md3_files(const Scene& scene, const Path& name = "out.md3",
                                  const WriteOptions& options = {}) {
    Diagnostics ignored;
    return encode_scene(scene, name, ignored, options);
}

std::string file_named(const std::vector<OutputFile>& files, const Path& name) {
    const auto found = std::ranges::find(files, name, &OutputFile::path);
    return found == files.end() ? "" : found->bytes;
}

Scene md3_scene(std::string_view bytes, const ReadOptions& options = {}) {
    Diagnostics ignored;
    return decode_scene(bytes, "nowhere/in.md3", ignored, options);
}

// In frame f the triangle is at x = f, and each tag at z = 10 + f with a quarter turn about z.
md3::Model sliding_triangle(const char* surface_name, int frames,
                            const std::vector<std::string>& tags) {
    md3::Model model;
    md3::Surface surface{.name = FixedText<64>::of(surface_name),
                         .frame_count = frames,
                         .shaders = {{FixedText<64>::of("a.tga")}, {FixedText<64>::of("b.tga")}},
                         .triangles = {{0, 2, 1}},
                         .uvs = {{0, 0}, {1, 0}, {0, 1}}};
    for (int f = 0; f < frames; ++f) {
        model.frames.push_back({.radius = 99, .name = FixedText<16>::of("exporter")});
        for (const glm::ivec2 corner : {glm::ivec2(0, 0), {1, 0}, {0, 1}}) {
            const glm::i16vec2 steps((corner + glm::ivec2(f, 0)) * 64);
            surface.vertices.push_back({{steps.x, steps.y, 0}, {0, 77}});
        }
        for (const std::string& tag : tags)
            model.tags.push_back(
                {FixedText<64>::of(tag), {0, 0, 10 + f}, {0, 2, 0, -1, 0, 0, 0, 0, 1}});
    }
    model.surfaces = {surface};
    return model;
}

// Every row has two frames, but a DEAD row is the last of the row before.
struct PlayerFolder : TempFolder {
    PlayerFolder() {
        config = "sex f // kept\r\n";
        for (int row = 0; row < 25; ++row) {
            const int first = row < 6 ? row : 2 * row - 6;
            const char* rest = row < 6 && row % 2 == 1 ? " 1 0 20"
                               : row == 16             ? " -2 1 20"
                                                       : " 2 0 20";
            config += std::to_string(first) + rest + "\r\n";
        }
        write("Animation.CFG", config);
        write("lower.md3", print(sliding_triangle("l_legs_1", 30, {"tag_torso"})));
        write("UPPER.md3", print(sliding_triangle("u_torso", 20, {"tag_torso", "tag_head"})));
        write("head.md3", print(sliding_triangle("h_head", 2, {"tag_head"})));
        write("lower_default.skin", "tag_torso,\r\nL_LEGS,legs.tga\r\n");
        write("lower_Blue.skin", "// team\nl_legs,\"blue legs.tga\"");
    }

    std::string config;
};

TEST_CASE("an MD3 has surfaces as meshes and tags as animated nodes") {
    const std::string bytes = print(sliding_triangle("body", 3, {"tag_gun"}));
    const Scene scene = md3_scene(bytes);
    const Mesh& mesh = scene.meshes.at(0);
    CHECK(positions_at(scene, 0, 2 / 15.0)[2] == Vec3(2, 0, -1));
    CHECK(mesh.normals.values[0] == Vec3(0, 1, 0));
    CHECK(area_vector(mesh.positions, mesh.corners) == Vec3(0, 1, 0));
    const Mat4 tag = pose_at(scene, scene.clips[0], 2).world[find_node(scene, "tag_gun")];
    CHECK(transform_point(tag, {1, 0, 0}) == Vec3(0, 12, -1));
    CHECK(md3_scene(bytes, {.skin = "1"}).textures.at(0).name == "b.tga");
    CHECK(error_of([&] { md3_scene(bytes, {.skin = "c"}); }).rule == "unknown-skin");
}

TEST_CASE("MD3 normals come back from their angles without drift") {
    CHECK(md3::Normal{64, 192}.direction() == Vec3(0, -1, 0));
    for (std::uint8_t polar = 1; polar < 128; polar += 3) {
        const auto azimuth = static_cast<std::uint8_t>(polar * 37);
        const md3::Normal again = md3::Normal::nearest_to(md3::Normal{polar, azimuth}.direction());
        CHECK(again.polar == polar);
        CHECK(again.azimuth == azimuth);
    }
}

TEST_CASE("half a player takes its clips from animation.cfg and its look from a skin") {
    const PlayerFolder folder;
    const Scene lower = load(folder / "lower.md3");
    REQUIRE(lower.clips.size() == 18);
    CHECK(positions_at(lower, find_clip(lower, "LEGS_WALKCR"), 0)[0].x == 6);
    CHECK(positions_at(lower, find_clip(lower, "LEGS_BACK"), 0)[0].x == 13);
    CHECK(lower.clips[0].ticks_per_second == 20);
    CHECK(lower.textures.at(0).name == "legs.tga");
    CHECK(load(folder / "lower.md3", {.skin = "blue"}).textures.at(0).name == "blue legs.tga");
    CHECK(load(folder / "UPPER.md3").clips.size() == 13);
    CHECK(last_tick(load(folder / "lower.md3", {.whole_timeline = true}).clips.at(0)) == 29);
    CHECK(load(folder.write("legs.md3", read_bytes(folder / "lower.md3"))).clips.size() == 18);
    CHECK(load(folder.write("gun.md3", print(sliding_triangle("gun", 3, {})))).clips.size() == 1);
}

TEST_CASE("an MD3's list of clips may be wrong, or leave frames out") {
    const TempFolder folder;
    const std::string model = folder.write("mill.md3", print(sliding_triangle("sail", 6, {})));
    folder.write("mill.cfg", "health 5\nIDLE 0 2 2 3\nTURN 4 9 0 3\nGONE 7 1 0 3\n");
    Diagnostics diagnostics;
    Scene scene = read_scene(model, diagnostics);
    REQUIRE(scene.clips.size() == 3);
    CHECK(scene.clips[2].name == "frames_2_3");
    CHECK(std::ranges::count(diagnostics.all(), "bad-range", &Diagnostic::rule) == 2);

    scene.clips[0].ticks_per_second = 6;
    const std::string list = file_named(md3_files(scene), "out.cfg");
    CHECK(contains(list, "health 5\n"));
    CHECK(contains(list, "IDLE\t0\t2\t2\t6\nTURN\t4\t2\t0\t3\n"));

    folder.write("mill.cfg", "1 2 3\n");
    CHECK(load(model).clips.at(0).name == "timeline");
}

TEST_CASE("a player is assembled on its tags") {
    const PlayerFolder folder;
    const Scene player = load(folder / "head.md3", {.assemble = true});
    REQUIRE(player.clips.size() == 25);
    REQUIRE(player.meshes.size() == 3);
    // The torso is turned once and the head twice. Standing, the legs are in frame 24 and the torso
    // in 16.
    const std::vector<Vec3> dying = positions_at(player, 0, 0.05);
    CHECK(dying[3] == Vec3(0, 11, -1));
    CHECK(dying[7] == Vec3(-1, 22, 0));
    CHECK(positions_at_rest(player)[6] == Vec3(0, 34 + 26, 0));
    CHECK(positions_at(player, find_clip(player, "LEGS_WALKCR"), 0)[3] == Vec3(0, 16, -16));

    const Scene timeline = load(folder / "lower.md3", {.whole_timeline = true, .assemble = true});
    CHECK(gap(positions_at(timeline, 0, 20 / 15.0), positions_at(player, 13, 0)) < 1e-4f);
    CHECK(gap(positions_at(timeline, 0, 6 / 15.0), positions_at(player, 6, 0)) < 1e-4f);

    const Scene whole = round_trip(player, "hero.md3");
    REQUIRE(whole.clips.size() == 25);
    for (Index clip = 0; clip < 25; ++clip)
        CHECK(set_gap(positions_at(whole, clip, 0.05), positions_at(player, clip, 0.05)) < 1e-4f);

    std::filesystem::remove(folder / "UPPER.md3");
    CHECK(contains(error_of([&] { load(folder / "head.md3", {.assemble = true}); }).message,
                   "upper.md3"));
}

TEST_CASE("an edited MD3 keeps the bytes of what the edit left alone") {
    const PlayerFolder folder;
    const std::string bytes = read_bytes(folder / "lower.md3");
    Scene scene = load(folder / "lower.md3");
    CHECK(md3_files(scene)[0].bytes == bytes);
    CHECK(file_named(md3_files(scene), "Animation.CFG") == folder.config);
    CHECK(file_named(md3_files(scene), "out_Blue.skin") == read_bytes(folder / "lower_Blue.skin"));

    SUBCASE("a new rate changes one row of the list") {
        scene.clips[find_clip(scene, "LEGS_BACK")].ticks_per_second = 7.5;
        const std::vector<OutputFile> files = md3_files(scene, "lower.md3");
        CHECK(files[0].bytes == bytes);
        CHECK(contains(file_named(files, "Animation.CFG"), "26\t-2\t1\t7.5\t// LEGS_BACK"));
        CHECK(contains(file_named(files, "Animation.CFG"), "18\t2\t0\t20\t// TORSO_STAND2"));
        CHECK(file_named(md3_files(scene, "copy.md3"), "Animation.CFG").empty());
    }
    SUBCASE("a new scale leaves normals, shaders and the axes of tags") {
        adjust(scene, {.scale = 2});
        const md3::Model model = md3::parse(md3_files(scene)[0].bytes);
        CHECK(model.surfaces.at(0).vertices[3].steps[0] == 128);
        CHECK(model.surfaces[0].vertices[3].normal.azimuth == 77);
        CHECK(model.surfaces[0].shaders.size() == 2);
        CHECK(model.tags[1].origin.z == 22);
        CHECK(model.tags[1].axes[0].y == 2);
        CHECK(model.frames[1].high == Vec3(4, 2, 0));
    }
    SUBCASE("other clips lie end to end") {
        scene.clips = {scene.clips[find_clip(scene, "LEGS_BACK")]};
        const std::vector<OutputFile> files = md3_files(scene);
        CHECK(md3::parse(files[0].bytes).tags.at(0).origin.z == 23);
        CHECK(contains(file_named(files, "out.ranges.txt"), "\"LEGS_BACK\"\t0\t1\t20\tyes"));
    }
    SUBCASE("resampling leaves the other half's rows behind, and says so") {
        Diagnostics diagnostics;
        write_scene(scene, folder / "lower.md3", diagnostics, {.fps = 40});
        CHECK(finding(diagnostics, "half-player"));
        const Scene again = load(folder / "lower.md3");
        CHECK(gap(positions_at(again, 9, 0.025), positions_at(scene, 9, 0.025)) < 1e-4f);
    }
}

TEST_CASE("a rig becomes MD3 surfaces and tags") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        Scene rig = random_rig(seed, {.clips = 2, .frames = 4, .scale_keys = false});
        rig.nodes[3].name = "tag_hand";
        rig.materials[1].maps = {
            {.texture = append(rig.textures, {std::string(70, 'd') + "/my skin.tga"})}};
        const Scene baked = round_trip(rig, "rig.md3");
        REQUIRE(baked.meshes.size() == 2);
        CHECK(baked.textures.at(0).name == "my skin.tga");
        CHECK(baked.source.files.size() == 2);
        CHECK(signed_volume_of(triangles_of(baked)) > 0);
        for (Index f = 0; f < 10; ++f) {
            CHECK(set_gap(positions_at(baked, 0, f / 15.0),
                          positions_at(rig, f / 5, f % 5 / 30.0)) < 0.0136f);
            CHECK(gap(pose_at(baked, baked.clips[0], f).world[find_node(baked, "tag_hand")],
                      pose_at(rig, rig.clips[f / 5], f % 5 * 160).world[3]) < 1e-5f);
        }
    }
}

TEST_CASE("a large mesh is cut into surfaces that Quake III loads") {
    const Scene rig = random_rig(1, {.bones = 600, .clips = 0});
    const std::string bytes = md3_files(rig)[0].bytes;
    const md3::Model model = md3::parse(bytes);
    CHECK(model.surfaces.size() == 4);
    for (const md3::Surface& surface : model.surfaces) CHECK(surface.uvs.size() <= 999);
    CHECK(area_of(triangles_of(md3_scene(bytes))) ==
          doctest::Approx(area_of(triangles_of(rig))).epsilon(0.01));
}

TEST_CASE("MD3's range and its grid both name --scale") {
    Scene rig = random_rig(1);
    adjust(rig, {.scale = 1000});
    const Diagnostic error = error_of([&] { md3_files(rig); });
    CHECK(contains(error.message, "512"));
    adjust(rig, {.scale = std::stof(error.hint.substr(std::string("--scale ").size()))});
    CHECK(md3_files(rig).size() == 2);

    adjust(rig, {.scale = 1e-4f});
    Diagnostics diagnostics;
    encode_scene(rig, "out.md3", diagnostics);
    CHECK(finding(diagnostics, "quantised")->level == Level::warning);
    CHECK(contains(finding(diagnostics, "quantised")->hint, "--scale"));
    CHECK(error_of([] { md3_files({}); }).rule == "format-limit");
}

TEST_CASE("what an MD3 gets wrong is repaired with a warning") {
    md3::Model model = sliding_triangle("body", 2, {"tag_gun"});
    md3::Surface& surface = model.surfaces[0];
    surface.triangles.push_back({0, 1, 3});
    surface.uvs[0].x = NAN;
    surface.frame_count = 1;
    surface.vertices.resize(3);
    model.tags[1].origin.x = NAN;
    model.trailer = "by someone";
    Diagnostics diagnostics;
    const Scene scene = decode_scene(print(model), "nowhere/in.md3", diagnostics);
    CHECK(scene.meshes.at(0).face_sizes.size() == 1);
    CHECK(scene.meshes[0].targets.at(1).positions == scene.meshes[0].positions);
    for (const char* rule : {"bad-index", "not-finite", "wrong-count"})
        CHECK(finding(diagnostics, rule));
    CHECK(md3_files(scene)[0].bytes == print(model));
}

TEST_CASE("every prefix of an MD3 is refused, as are surfaces that overlap") {
    md3::Model model = sliding_triangle("body", 2, {"tag_gun"});
    model.surfaces.push_back(model.surfaces[0]);
    std::string bytes = print(model);
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        const std::vector<char> prefix(bytes.data(), bytes.data() + size);
        CHECK_THROWS_AS(md3_scene({prefix.data(), size}), Error);
    }
    bytes.replace(md3::parse(bytes).offsets.surfaces + 104, 4, 4, '\0');
    CHECK(error_of([&] { md3_scene(bytes); }).rule == "bad-offset");
}

TEST_CASE("real MD3 files come through byte for byte, also when retimed" * needs_corpus()) {
    const std::vector<Path> files = corpus_files({"md3"});
    REQUIRE(!files.empty());
    for (const Path& file : files) {
        CAPTURE(file);
        const Scene scene = load(file);
        CHECK_FALSE(scene.textures.at(0).file.empty());
        CHECK(md3_files(scene)[0].bytes == read_bytes(file));
        CHECK(md3_files(load(file, {.ticks_per_second = 24}))[0].bytes == read_bytes(file));
    }
    CHECK(load(corpus_path("md3/shek/lower.md3"), {.assemble = true}).clips.size() == 25);
    CHECK(load(corpus_path("md3/flag2/flagflap3.md3"), {.skin = "red"}).textures.at(0).name ==
          "models/flags/r_flag2");
}

TEST_CASE("Assimp agrees on real MD3 files and on ours" * needs_assimp_and_corpus()) {
    const TempFolder folder;
    std::vector<std::string> models{md3_files(random_rig(1))[0].bytes};
    for (const Path& file : corpus_files({"md3"})) models.push_back(read_bytes(file));
    for (const std::string& bytes : models) {
        const Triangles ours = triangles_of(md3_scene(bytes));
        const Triangles theirs = AssimpModel(folder.write("alone.md3", bytes)).triangles_at_rest();
        CHECK(set_gap(corners_of(ours), corners_of(theirs)) < 1e-3f);
        CHECK(signed_volume_of(ours) == doctest::Approx(signed_volume_of(theirs)).epsilon(1e-3));
    }
}

}  // namespace
}  // namespace rigmill::test
