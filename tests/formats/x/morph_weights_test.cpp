#include "tests/formats/x/texts.h"
#include "tests/support/rigs.h"

namespace rigmill::test::x_texts {
namespace {

const std::string two_poses = header + "Mesh a { 3; 0;0;0;,0;1;0;,1;0;0;; 1; 3;0,1,2;; }\n" +
                              "Mesh b { 3; 4;0;0;,4;1;0;,5;0;0;; 1; 3;0,1,2;; }\n";

Scene blending_rig(std::uint64_t seed) {
    Random random(seed);
    Scene scene = random_rig(seed, {.bones = 2, .frames = 3});
    Mesh& mesh = scene.meshes[0];
    for (const char* name : {"unused", "a b", "a_b"}) {
        mesh.targets.push_back({name, mesh.positions, mesh.normals.values});
        for (Vec3& position : mesh.targets.back().positions)
            position += random_vector(random, -1, 1);
    }
    Channel<MorphWeights> keys{{0, {}}};
    for (int i = 1; i <= 5; ++i)
        keys.push_back({480.0 * i, {{1, random.between(-1, 2)}, {2, random.between(0.1f, 1)}}});
    scene.clips[0].morph_tracks = {{0, keys}};
    return scene;
}

}  // namespace

TEST_CASE("a weight set that is wrong loses only what is wrong") {
    Diagnostics diagnostics;
    const Scene scene = decode(
        two_poses +
            R"(MorphWeightSet go { 3; "a","b","c"; 1; 0; 4; 1;0.25;, 2;1.0;, 7;1.0;, 1;0.25;;; })",
        diagnostics);
    CHECK(positions_at(scene, 0, 0).at(0) == Vec3(2, 0, 0));
    CHECK(finding(diagnostics, "dangling-reference"));
    CHECK(finding(diagnostics, "bad-index"));

    const Scene foreign =
        decode(two_poses + "template MorphWeightSet { FLOAT x; } MorphWeightSet { 1.0; }");
    CHECK(foreign.source.unmodelled == std::vector<std::string>{"MorphWeightSet objects"});
}

TEST_CASE("blended weights come back from every encoding, and take no mesh a key") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const Scene scene = blending_rig(seed);
        Diagnostics diagnostics;
        Scene back = decode(encode(scene, diagnostics, {encodings[seed]}));
        CHECK(back.meshes.at(0).targets.size() == 3);
        CHECK(back.clips.size() == 1);
        CHECK(gap(positions_at(back, 0, 0.25), positions_at(scene, 0, 0.25)) < 1e-4);
        REQUIRE(finding(diagnostics, "blended-weights"));
        CHECK(contains(finding(diagnostics, "blended-weights")->hint, "5 further meshes"));

        back.clips[0].name = "renamed";
        const Scene again = decode(encode(back));
        CHECK(again.clips.size() == 1);
        CHECK(again.clips.at(0).morph_tracks == back.clips[0].morph_tracks);
    }
}

TEST_CASE("on request each blend is a whole pose, within the limits") {
    const Scene scene = blending_rig(1);
    const std::string file = encode(scene, {.whole_poses = true});
    CHECK_FALSE(contains(file, "MorphWeightSet"));
    CHECK(decode(file).meshes.at(0).targets.size() == 3 + 5);
    CHECK(gap(positions_at(decode(file), 0, 0.25), positions_at(scene, 0, 0.25)) < 1e-4);
    CHECK(error_of([&] {
              encode(scene, {.limits = {.max_elements = 20}, .whole_poses = true});
          }).rule == "limit");
}

}  // namespace rigmill::test::x_texts
