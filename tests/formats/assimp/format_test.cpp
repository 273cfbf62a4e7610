#include <algorithm>

#include "formats/io.h"
#include "lib/anim/deform.h"
#include "lib/compare/compare.h"
#include "lib/scene/statistics.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

std::string messages_of_writing(const Scene& scene, const char* file) {
    Diagnostics diagnostics;
    encode_scene(scene, file, diagnostics);
    std::string messages;
    for (const Diagnostic& finding : diagnostics.all()) messages += finding.message + '\n';
    return messages;
}

}  // namespace

TEST_CASE("a build without Assimp says so" * doctest::skip(has_assimp)) {
    Diagnostics ignored;
    CHECK(error_of([&] { decode_scene("Kaydara", "hero.fbx", ignored); }).rule == "needs-assimp");
    CHECK(error_of([&] { encode_scene(random_rig(1), "hero.dae", ignored); }).rule ==
          "needs-assimp");
}

TEST_CASE("an extension that nobody knows stays unknown") {
    Diagnostics ignored;
    CHECK(error_of([&] { decode_scene("text", "hero.doc", ignored); }).rule == "unknown-format");
    CHECK(error_of([&] { encode_scene(random_rig(1), "hero.doc", ignored); }).rule ==
          "unknown-format");
}

TEST_CASE("skin and keys survive FBX and COLLADA" * needs_assimp()) {
    for (const std::string file : {"rig.fbx", "rig.dae", "rig.assbin"}) {
        CAPTURE(file);
        const Scene rig = random_rig(4, {.matrix_keys = file == "rig.dae"});
        const Scene copy = round_trip(rig, file);
        CHECK(statistics_of(copy).bones == 6);
        CHECK(statistics_of(copy).triangles == 24);
        REQUIRE(copy.clips.size() == 1);
        CHECK(seconds_of(copy.clips[0]) == doctest::Approx(seconds_of(rig.clips[0])).epsilon(1e-3));
        for (const double time : {0.0, 0.31, seconds_of(rig.clips[0])})
            CHECK(set_gap(positions_at(copy, 0, time), positions_at(rig, 0, time)) <
                  0.01f * model_size(rig));
    }
}

TEST_CASE("rigs out of their bind pose, with several clips, come back alike" * needs_assimp()) {
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
        Scene rig = random_rig(seed, {.bones = 4, .clips = 2, .frames = 7, .scale_keys = false});
        Random random(seed);
        for (Node& node : rig.nodes)
            node.rest = Srt{Vec3(1), random_rotation(random), random_vector(random, -1, 1)};
        rig.nodes.back().parent = 1;
        rig.clips[1].ticks_per_second /= 8;  // It lasts 1.87 s.
        for (const std::string file : {"rig.fbx", "rig.dae"}) {
            CAPTURE(seed);
            CAPTURE(file);
            const Scene copy = round_trip(rig, file);
            const Comparison comparison = compare_scenes(rig, copy);
            CHECK_MESSAGE(comparison.alike(), to_string(comparison.worst));
            CHECK(set_gap(positions_at_rest(copy), positions_at_rest(rig)) < 1e-4f);
            CHECK(copy.clips.at(1).name == "clip1");
            CHECK(seconds_of(copy.clips[1]) == doctest::Approx(7 * 8 / 30.0).epsilon(1e-3));
        }
    }
}

TEST_CASE("FBX keeps joints that stand at a quarter turn" * needs_assimp()) {
    Scene rig = random_rig(2, {.bones = 5, .clips = 0});
    float offset = 0;
    for (Node& node : rig.nodes) {
        const Quat turn = Quat(Vec3(0.3f, 1.5707964f - offset, -1.1f));
        node.rest = Srt{Vec3(1), turn, {1, 0, 0}};
        offset += 2e-4f;
    }
    CHECK(set_gap(positions_at_rest(round_trip(rig, "rig.fbx")), positions_at_rest(rig)) < 2e-5f);
}

TEST_CASE("a glow survives FBX" * needs_assimp()) {
    Scene rig = random_rig(5, {.bones = 1, .clips = 0});
    rig.materials[0].emissive = {0.5f, 0.25f, 0};
    CHECK(round_trip(rig, "rig.fbx").materials.at(0).emissive == Vec3(0.5f, 0.25f, 0));
}

TEST_CASE("a clip that holds the rest pose survives FBX" * needs_assimp()) {
    Scene rig = random_rig(5, {.bones = 2, .clips = 0});
    rig.nodes[0].rest = Mat4(1);
    rig.clips = {{.name = "bind", .tracks = {{"bone0", 0, {}, {}, {{0, Vec3(0)}}}}}};
    CHECK(round_trip(rig, "rig.fbx").clips.at(0).name == "bind");
}

TEST_CASE("clips that move one node each stay apart in COLLADA" * needs_assimp()) {
    Scene rig = random_rig(5, {.bones = 2, .clips = 2});
    rig.clips[0].tracks = {rig.clips[0].tracks[0]};
    rig.clips[1].tracks = {rig.clips[1].tracks[1]};
    const Scene copy = round_trip(rig, "rig.dae");
    CHECK(copy.clips.size() == 2);
    CHECK(compare_scenes(rig, copy).alike());
}

TEST_CASE("a COLLADA track finds its node though another has the same name" * needs_assimp()) {
    Scene rig = random_rig(3, {.bones = 2});
    Diagnostics ignored;
    const std::string dae = encode_scene(rig, "rig.dae", ignored)[0].bytes;
    const Scene copy =
        decode_scene(replaced_all(dae, "name=\"bone1\"", "name=\"bone0\""), "rig.dae", ignored);
    CHECK(std::ranges::count(copy.nodes, "bone0", &Node::name) == 2);
    CHECK(set_gap(positions_at(copy, 0, 0.3), positions_at(rig, 0, 0.3)) < 0.01f);
}

TEST_CASE("formats without a rig get the rest pose, and a warning" * needs_assimp()) {
    const Scene rig = random_rig(2, {.mirrored_bones = true});
    for (const std::string file : {"rig.stl", "rig.ply", "rig.x3d", "rig.3mf"}) {
        CAPTURE(file);
        const Triangles triangles = triangles_of(round_trip(rig, file));
        CHECK(area_of(triangles) == doctest::Approx(area_of(triangles_of(rig))).epsilon(1e-3));
        CHECK(signed_volume_of(triangles) ==
              doctest::Approx(signed_volume_of(triangles_of(rig))).epsilon(1e-3));
        CHECK(contains(messages_of_writing(rig, file.c_str()), "dropped bones and weights"));
    }
    CHECK(contains(messages_of_writing(rig, "rig.stp"), "dropped node animation"));
}

TEST_CASE("materials, UVs, cameras and lights cross the bridge" * needs_assimp()) {
    Scene scene = random_rig(1, {.clips = 0});
    scene.textures = {{.name = "skin.png"}};
    scene.materials[0] = {.name = "skin",
                          .diffuse = {0.5f, 0.25f, 1, 1},
                          .specular = {1, 0, 0},
                          .shininess = 8,
                          .maps = {{.texture = 0}}};
    scene.meshes[0].uv_sets[0].values.assign(scene.meshes[0].positions.size(), {0.5f, 0.25f});
    scene.cameras = {{"eye", 0, 0.5f, 1, 50}};
    scene.lights = {{"lamp", 0, Light::Kind::spot, {1, 0.5f, 0}, 1, 0, 0.25f, 0.5f}};

    const Scene copy = round_trip(scene, "scene.assbin");
    CHECK(copy.materials.at(0) == scene.materials[0]);
    CHECK(copy.textures.at(0).name == "skin.png");
    CHECK(copy.meshes.at(0).uv_sets.at(0).values.at(0) == Vec2(0.5f, 0.25f));
    CHECK(copy.cameras.at(0).field_of_view == doctest::Approx(0.5));
    CHECK(gap(rest_pose(copy).world[copy.cameras[0].node], rest_pose(scene).world[0]) < 1e-6f);
    CHECK(copy.lights.at(0).outer_cone == 0.5f);
    CHECK(copy.lights[0].colour == Vec3(1, 0.5f, 0));
}

TEST_CASE("morph targets survive FBX" * needs_assimp()) {
    Scene scene = random_rig(1, {.bones = 1, .clips = 0});
    Mesh& mesh = scene.meshes[0];
    mesh.targets = {{"smile", mesh.positions}};
    mesh.targets[0].positions[1].y += 2;
    const Mesh copy = round_trip(scene, "face.fbx").meshes.at(0);
    CHECK(set_gap(copy.targets.at(0).positions, mesh.targets[0].positions) < 1e-5f);
}

TEST_CASE("Assimp finds side files in any letter case, and they are recorded" * needs_assimp()) {
    const TempFolder folder;
    folder.write("WALK.SMD",
                 "version 1\nnodes\n0 \"root\" -1\nend\nskeleton\ntime 0\n0 0 0 0 0 0 0\ntime 1\n0 "
                 "4 0 0 0 0 0\nend\n");
    folder.write("Hero_Animation.TXT", "walk walk.smd\n");
    const Scene scene =
        load(folder.write("hero.smd",
                          "version 1\nnodes\n0 \"root\" -1\nend\nskeleton\ntime 0\n0 0 0 0 0 0 "
                          "0\nend\ntriangles\nskin.bmp\n"
                          "0 0 0 0 0 0 1 0 0\n0 1 0 0 0 0 1 1 0\n0 0 1 0 0 0 1 0 1\nend\n"));
    CHECK(scene.source.format == "smd");
    CHECK(scene.source.files.size() == 3);
    CHECK(scene.clips.at(find_clip(scene, "walk")).tracks.at(0).translation.back().value ==
          Vec3(4, 0, 0));
}

TEST_CASE("what Assimp cannot read or write is an Error" * needs_assimp()) {
    Diagnostics ignored;
    CHECK(error_of([&] { decode_scene("no model at all", "hero.fbx", ignored); }).rule == "assimp");
    CHECK(error_of([&] { encode_scene({}, "empty.fbx", ignored); }).rule == "format-limit");
}

TEST_CASE("COLLADA and FBX carry no time of day" * needs_assimp()) {
    Diagnostics ignored;
    CHECK(contains(encode_scene(random_rig(1), "a.dae", ignored)[0].bytes,
                   "<created>2000-01-01T00:00:00<"));
    CHECK(
        contains(encode_scene(random_rig(1), "a.fbx", ignored)[0].bytes, {"YearI\xD0\x07\0\0", 9}));
}

}  // namespace rigmill::test
