#include "lib/anim/retime.h"
#include "lib/anim/split.h"
#include "lib/compare/compare.h"
#include "lib/scene/adjust.h"
#include "tests/formats/x/texts.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/rigs.h"

namespace rigmill::test::x_texts {
namespace {

const std::string annotated_file = header + R"(
    template Tag { <11111111-2222-3333-4444-555555555555> DWORD value; }
    Tag top { 1; }
    Frame A { Tag inFrame { 2; } )" +
                                   triangle + R"( Tag inMesh { 3; }
        VertexDuplicationIndices { 3; 3; 0,1,2; }
        MeshMaterialList { 1; 1; 0; Material M { 1;1;1;1;;0;0;0;0;;0;0;0;; EffectInstance { "a.fx"; } } } } }
    AnimTicksPerSecond { 30; }
    AnimationSet One { Animation Named { { A } AnimationOptions { 1; 0; } AnimationKey { 2; 2; 2;3;0,0,0;;, 9;3;7,0,0;;; } } }
    AnimationSet Two { Animation { AnimationKey { 2; 1; 4;3;1,2,3;;; } { A } } })";

Scene morphing_rig() {
    Scene scene = random_rig(3);
    Mesh& mesh = scene.meshes[0];
    for (const float lift : {1.0f, 3.0f}) {
        mesh.targets.push_back({"lift", mesh.positions, mesh.normals.values});
        for (Vec3& position : mesh.targets.back().positions) position.y += lift;
    }
    scene.clips[0].morph_tracks = {{0, {{0, {}}, {480, {{0, 1}}}, {960, {{0, 0.5f}, {1, 0.25f}}}}}};
    return scene;
}

}  // namespace

TEST_CASE("random rigs come back from every encoding in the same poses") {
    for (std::uint64_t seed = 0; seed < 16; ++seed) {
        const Scene rig = random_rig(
            seed, {.clips = 2, .matrix_keys = seed % 2 == 0, .mirrored_bones = seed % 3 == 0});
        const Scene back = round_trip(rig, "rig.x", {encodings[seed % 4], seed < 8 ? 32 : 64});
        CAPTURE(seed);
        CHECK(gap(positions_at(rig, 1, 0.31), positions_at(back, 1, 0.31)) < 1e-4);
        CHECK(compare_scenes(rig, back).alike());
    }
}

TEST_CASE("Assimp poses a bare scene's .X as we do" * needs_assimp()) {
    const TempFolder folder;
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const Scene rig = seed == 3 ? morphing_rig() : random_rig(seed, {.matrix_keys = seed == 1});
        const AssimpModel model(
            folder.write("rig.x", encode(rig, {seed == 2 ? XEncoding::bzip : XEncoding::txt})));
        CHECK(signed_volume_of(model.triangles_at_rest()) ==
              doctest::Approx(signed_volume_of(triangles_of(rig))));
        if (seed < 3)
            CHECK(set_gap(corners_of(model.triangles_at(0, 0.25)), positions_at(rig, 0, 0.25)) <
                  1e-3);
    }
}

TEST_CASE("after a split, all else is as it was, and changed tracks are complete") {
    Scene scene = decode(annotated_file);
    const std::string before = squeezed(encode(scene));
    Diagnostics diagnostics;
    split_clip(scene, std::vector<Range>{{"part", 3, 5}}, {.clip = "One"}, diagnostics);
    const std::string after = squeezed(encode(scene));
    CHECK(after.starts_with(before.substr(0, before.rfind("AnimTicksPerSecond{"))));
    CHECK(contains(
        after,
        "AnimationSetpart{AnimationNamed{{A}AnimationKey{0;1;0;4;1.0,0.0,0.0,0.0;;;}"
        "AnimationKey{1;1;0;3;1.0,1.0,1.0;;;}AnimationKey{2;2;0;3;1.0,0.0,0.0;;,2;3;3.0,0.0,0.0;;;}"
        "AnimationOptions{1;0;}}}"));
    CHECK(after.ends_with("AnimationSetTwo{Animation{AnimationKey{2;1;4;3;1.0,2.0,3.0;;;}{A}}}"));
}

TEST_CASE("custom objects stay with a model that is changed") {
    Scene scene = decode(annotated_file);
    scene.materials[0].shininess = 5;
    CHECK(contains(squeezed(encode(scene)),
                   "MaterialM{1.0;1.0;1.0;1.0;;5.0;0.0;0.0;0.0;;0.0;0.0;0.0;;EffectInstance{"));
    adjust(scene, {.scale = 2});
    const std::string text = encode(scene);
    for (const char* part :
         {"Tag top", "Tag inFrame", "Tag inMesh", "\"a.fx\"", "VertexDuplicationIndices {\n   3;"})
        CHECK(contains(text, part));
    CHECK(decode(text).meshes.at(0).positions[1] == Vec3(0, 2, -2));
}

TEST_CASE("clips get one rate at which all ticks are whole") {
    Scene scene = random_rig(4, {.clips = 2});
    change_rate(scene.clips[0], 15);
    change_rate(scene.clips[1], 30);
    scene.clips[1].ticks_per_second = 25;
    const Scene back = round_trip(scene, "rig.x");
    CHECK(back.clips.at(0).ticks_per_second == 150);
    CHECK(compare_scenes(scene, back).alike());

    scene.clips[0].ticks_per_second = 15.123456;
    CHECK(seconds_of(round_trip(scene, "rig.x").clips[0]) ==
          doctest::Approx(seconds_of(scene.clips[0])).epsilon(1e-3));
}

TEST_CASE("a set of more tracks than Wine takes draws a note") {
    for (const Index tracks : {200, 201}) {
        Scene scene{.clips = {{.name = "wide"}}};
        for (Index i = 0; i < tracks; ++i)
            scene.clips[0].tracks.push_back(
                {.node = append(scene.nodes, {}), .scale = {{0, Vec3(1)}}});
        Diagnostics diagnostics;
        encode(scene, diagnostics);
        CHECK((finding(diagnostics, "many-tracks") != nullptr) == (tracks > 200));
    }
}

TEST_CASE("any name becomes legal and unique, and still binds") {
    Scene scene = random_rig(5);
    scene.nodes[0].name = scene.nodes[1].name = "a \"b\"\n{c}";
    scene.nodes[2].name = "template";
    scene.nodes[3].name = "";
    scene.clips[0].name = "1 }";
    const Scene back = round_trip(scene, "rig.x");
    CHECK(back.nodes.at(0).name == "a_b_c");
    CHECK(back.clips.at(0).name == "_1");
    CHECK(gap(positions_at(scene, 0, 0.4), positions_at(back, 0, 0.4)) < 1e-4);
}

TEST_CASE("what D3DX would draw wrongly is mended: loose weights, concave faces and lines") {
    Scene scene = random_rig(6);
    Mesh& skin = scene.meshes[0];
    skin.bones[0].weights.assign(skin.bones[0].weights.size(), 0.25f);
    skin.bones.pop_back();
    skin.face_materials[0] = no_index;
    skin.uv_sets.push_back({{{1, 2}, {3, 4}}, std::vector<Index>(skin.corners.size(), 1)});
    skin.colours.values.assign(skin.positions.size(), Vec4(0.5));
    skin.vertex_data.push_back(
        {VertexData::Usage::tangent, 0, 3, std::vector<float>(3 * skin.positions.size(), 2)});
    scene.nodes.push_back(
        {.meshes = {append(scene.meshes, {.positions = {{0, 0, 0}, {2, 1, 0}, {4, 0, 0}, {2, 4, 0}},
                                          .corners = {0, 1, 2, 3, 0, 1},
                                          .face_sizes = {4, 2}})}});
    Diagnostics diagnostics;
    const Scene back = decode(encode(scene, diagnostics));
    CHECK(contains(finding(diagnostics, "dropped")->message, "lines"));
    CHECK(back.meshes.at(1).face_sizes == std::vector<Index>{3, 3});
    CHECK(back.meshes[0].uv_sets.at(1).values[0] == Vec2(3, 4));
    CHECK(back.meshes[0].colours == scene.meshes[0].colours);
    CHECK(back.meshes[0].vertex_data == scene.meshes[0].vertex_data);
    CHECK(gap(positions_at(scene, 0, 0.4), positions_at(back, 0, 0.4)) < 1e-4);

    std::vector<float> sums(back.meshes[0].positions.size());
    for (const Bone& bone : back.meshes[0].bones)
        for (std::size_t i = 0; i < bone.weights.size(); ++i)
            sums[bone.vertices[i]] += bone.weights[i];
    for (const float sum : sums) CHECK(sum == doctest::Approx(1));
}

TEST_CASE("morphs are written in the players' form, and can be split again") {
    const Scene scene = morphing_rig();
    CHECK(contains(squeezed(encode(scene)),
                   R"(MorphAnimationSetclip0{3;0;"skin";,100;"lift";,200;"pose";;})"));
    Scene back = decode(encode(scene));
    CHECK(back.meshes.size() == 1);
    CHECK(compare_scenes(scene, back).alike());

    Diagnostics diagnostics;
    split_clip(back, std::vector<Range>{{"part", 0.05, 0.15}}, {.unit = RangeUnit::seconds},
               diagnostics);
    CHECK(gap(positions_at(decode(encode(back)), 0, 0.025), positions_at(scene, 0, 0.075)) < 1e-4);
}

}  // namespace rigmill::test::x_texts
