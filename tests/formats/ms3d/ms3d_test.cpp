#include <algorithm>
#include <limits>

#include <glm/gtc/constants.hpp>

#include "formats/ms3d/document.h"
#include "formats/ms3d/keys.h"
#include "lib/anim/pose.h"
#include "lib/scene/axes.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/conversions.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

using ms3d::Name;

// One triangle on the joint "arm", which is listed before its parent.
ms3d::Document arm_document() {
    ms3d::Document d;
    d.vertices = {{.position = {0, 0, 0}, .joint = 0},
                  {.position = {1, 0, 0}, .joint = 0},
                  {.position = {0, 1, 0}}};
    d.triangles = {{.vertices = {0, 1, 2}, .s = {0, 1, 0}, .t = {0, 0, 1}, .smoothing_group = 3}};
    d.groups = {{.flags = 2, .name = Name::of("plate"), .triangles = {0}, .material = 0}};
    d.materials = {{.name = Name::of("tin"),
                    .diffuse = {1, 0.5f, 0, 1},
                    .opacity = 0.25f,
                    .texture = ms3d::FileName::of(".\\tin.png"),
                    .alpha_map = ms3d::FileName::of("holes.png")}};
    d.fps = 25;
    d.total_frames = 10;
    d.joints = {{.name = Name::of("arm"),
                 .parent = Name::of("root"),
                 .rotation = {0, 0, glm::half_pi<float>()},
                 .position = {1, 0, 0},
                 .position_keys = {{0.04f, {0, 0, 0}}, {0.2f, {2, 0, 0}}}},
                {.name = Name::of("root")}};
    return d;
}

ms3d::Document arm_with_every_section() {
    ms3d::Document d = arm_document();
    d.groups[0].name.bytes[20] = 'x';
    d.extensions = {.comments = {{{{0, "group"}}, {{0, "material"}}, {{1, "joint"}}, "model"}},
                    .extras = {{3, {{.user_data = {7, 8}}, {}, {}}}},
                    .joint_colours = {{{1, 0, 0}, {0, 1, 0}}},
                    .model = {{2, 1, 0.75f}},
                    .unknown = "more"};
    return d;
}

Converted read_document(const ms3d::Document& document) {
    return read_as("ms3d", serialise(document));
}

const ms3d::Document& document_of(const Converted& file) {
    return dynamic_cast<const ms3d::Document&>(*file.scene.source.document);
}

TEST_CASE("MS3D: groups, materials and joints are read, and keys are offsets in the joint's axes") {
    const Scene scene = read_document(arm_document()).scene;
    REQUIRE(scene.nodes.size() == 3);
    CHECK(scene.nodes[1].name == "arm");
    CHECK(scene.nodes[1].parent == 0);
    const Mesh& mesh = scene.meshes.at(0);
    CHECK(mesh.name == "plate");
    CHECK(mesh.smoothing_groups == std::vector<Index>{4});
    CHECK(mesh.value_at(mesh.uv_sets[0], 2) == Vec2(0, 1));
    CHECK(mesh.value_at(mesh.normals, 0) == Vec3(0, 0, 1));
    CHECK(scene.materials[0].diffuse == Vec4(1, 0.5f, 0, 0.25f));
    CHECK(scene.textures[scene.materials[0].map(TextureMap::Role::opacity)->texture].name ==
          "holes.png");

    CHECK(key_ticks(scene.clips.at(0)) == std::vector<double>{1, 5, 10});
    CHECK(gap(positions_at(scene, 0, 0.2), {{0, 2, 0}, {1, 2, 0}, {0, 1, 0}}) < 1e-6f);
}

TEST_CASE("MS3D: the weights of each sub-version have their own stride and scale") {
    for (const std::int32_t version : {1, 2, 3}) {
        CAPTURE(version);
        ByteWriter out;
        out.append(serialise(arm_document()));
        out.write(std::array<std::int32_t, 6>{1, 0, 0, 0, 0, version});
        const std::uint8_t fifth = version == 1 ? 51 : 20;
        using Entry = std::array<std::uint8_t, 6>;
        // All weights 0; a fifth for the first joint and the rest for the fourth; no joint.
        for (const Entry& entry : {Entry{1, 255, 255, 0, 0, 0}, Entry{255, 255, 1, fifth, 0, 0},
                                   Entry{1, 255, 255, fifth, fifth, 0}}) {
            out.write(entry);
            out.write_padded({}, 4 * (version - 1));
        }
        const Converted file = read_as("ms3d", out.finish());
        const std::vector<Bone>& bones = file.scene.meshes[0].bones;
        REQUIRE(bones.size() == 2);
        CHECK(bones[0].vertices == std::vector<Index>{0, 1});
        CHECK(bones[0].weights == std::vector{1.0f, 0.2f});
        CHECK(bones[1].name == "root");
        CHECK(bones[1].weights == std::vector{0.8f});
        CHECK(written_as("ms3d", file.scene).bytes == file.bytes);
    }
}

TEST_CASE("MS3D: every prefix is refused, or is read and written back as it is") {
    const std::string bytes = serialise(arm_with_every_section());
    std::size_t refused = 0;
    for (std::size_t size = 0; size <= bytes.size(); ++size) {
        try {
            const Converted file = read_as("ms3d", bytes.substr(0, size));
            CHECK(written_as("ms3d", file.scene).bytes == file.bytes);
        } catch (const Error&) {
            ++refused;
        }
    }
    // All but the one that ends where a static model may.
    CHECK(refused == serialise(arm_document()).size() - 1);
}

TEST_CASE("MS3D: what files get wrong is repaired or refused by name") {
    ms3d::Document d = arm_document();
    SUBCASE("indices, numbers and parents") {
        d.triangles.push_back({.vertices = {0, 1, 9}});
        d.triangles.push_back({.vertices = {2, 1, 0}});
        d.groups[0].triangles = {0, 1, 77};
        d.groups[0].material = 5;
        d.vertices[0].position.x = std::numeric_limits<float>::quiet_NaN();
        d.joints[0].parent = Name::of("nobody");
        std::swap(d.joints[0].position_keys[0], d.joints[0].position_keys[1]);
        const Converted file = read_document(d);
        for (const char* rule : {"bad-index", "not-finite", "unknown-node", "key-order"})
            CHECK(finding(file.diagnostics, rule));
        CHECK(file.scene.meshes[0].face_sizes.size() == 1);
        CHECK(file.scene.meshes.at(1).name == "ungrouped");
    }
    SUBCASE("a cycle") {
        d.joints[1].parent = Name::of("arm");
        CHECK(error_of([&] { read_document(d); }).rule == "cyclic-hierarchy");
    }
    SUBCASE("a version") {
        d.version = 5;
        CHECK(error_of([&] { read_document(d); }).rule == "unsupported-version");
    }
    SUBCASE("bytes lost among the last keys") {
        d = arm_with_every_section();
        d.extensions.unknown.clear();
        for (int i = 1; i < 9; ++i)
            d.joints[1].rotation_keys.push_back({0.04f * static_cast<float>(i), Vec3(0.9f)});
        std::string bytes = serialise(d);
        d.extensions = {};
        const Converted file = read_as("ms3d", bytes.erase(serialise(d).size() - 5 * 16, 3));
        CHECK(file.says("lost 3 bytes"));
        CHECK(file.scene.clips[0].tracks[0].rotation.at(2).tick == 3);
        CHECK(last_tick(file.scene.clips[0]) == 10);
        CHECK(document_of(file).extensions.comments->model == "model");
        CHECK(written_as("ms3d", file.scene).bytes == bytes);
    }
}

TEST_CASE("MS3D: an edit keeps all that it did not touch") {
    Scene scene = read_document(arm_with_every_section()).scene;
    SUBCASE("of the clips") {
        scene.clips[0].tracks[0].translation[1].value = {1, 7, 0};
        const Converted file = written_as("ms3d", scene);
        CHECK(pose_gap(scene, 5, file.scene, 5) < 1e-5f);
        ms3d::Document undone = document_of(file);
        undone.joints = arm_document().joints;
        CHECK(serialise(undone) == serialise(arm_with_every_section()));
    }
    SUBCASE("of the geometry") {
        scale_scene(scene, 2);
        const Converted file = written_as("ms3d", scene);
        CHECK(pose_gap(scene, 5, file.scene, 5) < 1e-5f);
        const ms3d::Extensions& kept = document_of(file).extensions;
        CHECK(kept.comments->groups.at(0).text == "group");
        CHECK(document_of(file).joints.at(kept.comments->joints.at(0).subject).name.text() ==
              "root");
        CHECK(kept.joint_colours->at(0) == Vec3(0, 1, 0));
        CHECK(kept.model->alpha_reference == 0.75f);
        CHECK(file.says("dropped user data"));
    }
}

TEST_CASE("MS3D: Euler angles give the rotation back, also at and near the poles") {
    Random random(1);
    for (int i = 0; i < 300; ++i) {
        ms3d::Joint joint{.rotation = random_vector(random, -3, 3)};
        if (i % 3 > 0)
            joint.rotation.y =
                (i % 2 ? 1.0f : -1.0f) * (glm::half_pi<float>() - (i % 3 > 1 ? 1e-4f : 0));
        const Srt rest = joint_rest(joint);
        set_joint_rest(joint, rest);
        CHECK(gap(to_matrix(joint_rest(joint)), to_matrix(rest)) < 2e-6f);
    }
}

TEST_CASE("MS3D: rigid animation survives as joints, with any fixed scale or mirror") {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Scene scene = rigid_rig(seed, seed % 2 == 1);
        const Converted file = written_as("ms3d", scene);
        CHECK_FALSE(file.diagnostics.has_warnings());
        CHECK(signed_volume_of(triangles_of(file.scene)) ==
              doctest::Approx(signed_volume_of(triangles_of(scene))).epsilon(1e-3));
        for (const double frame : {0.0, 3.5, 20.0})
            CHECK(pose_gap(scene, frame * 160, file.scene, frame) < 1e-3f);
    }
}

TEST_CASE("MS3D: a skin moves as it did, even if it does not rest in its bind pose") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        Scene scene = random_rig(seed, {.matrix_keys = seed == 1, .scale_keys = false});
        if (seed >= 2) scene.nodes[2].rest = pose_at(scene, scene.clips[0], 800).local[2];
        const Converted file = written_as("ms3d", scene);
        CHECK(file.says("the rest pose") == (seed >= 2));
        for (const double frame : {0.0, 11.0, 20.0})  // Weights have only two decimals.
            CHECK(pose_gap(scene, frame * 160, file.scene, frame) < 0.1f);
    }
    CHECK(written_as("ms3d", random_rig(1)).says("cannot scale or shear: node 'bone"));
}

TEST_CASE("MS3D: a model over a limit is packed closer, or refused by that limit" * takes_long()) {
    SUBCASE("vertices and triangles") {
        CHECK(written_as("ms3d", triangle_strip(22000)).scene.meshes[0].positions.size() == 22002);
        CHECK(written_as("ms3d", triangle_strip(32769)).says("more than 32768"));
        const Diagnostic error = error_of([] { written_as("ms3d", triangle_strip(65535)); });
        CHECK(contains(error.message, "65534 triangles"));
    }
    Scene scene = triangle_strip(1);
    scene.meshes[0].face_materials = {0};
    scene.materials.resize(300);
    scene.clips = {{.name = "slide"}};
    for (Index i = 1; i < 300; ++i) {
        scene.meshes.push_back(scene.meshes[0]);
        scene.meshes[i].face_materials = {i};
        scene.nodes.push_back(
            {"link", i - 1, Srt{{1, 1, 1}, {0.8f, 0.6f, 0, 0}, {0, 0.1f, 0}}, {i}});
        if (i % 100 == 0)
            scene.clips[0].tracks.push_back({.node = i, .translation = {{0, {}}, {9, {1, 2, 3}}}});
    }
    SUBCASE("groups, materials and joints") {
        const Converted file = written_as("ms3d", scene);
        CHECK(document_of(file).joints.size() == 2);
        CHECK(document_of(file).materials.size() == 1);
        CHECK(document_of(file).groups.size() == 1);
        CHECK(pose_gap(scene, 6, file.scene, 6) < 1e-3f);
    }
    SUBCASE("too many materials") {
        for (Index i = 0; i < 300; ++i) scene.materials[i].diffuse.r = static_cast<float>(i) / 300;
        CHECK(contains(error_of([&] { written_as("ms3d", scene); }).message, "128 materials"));
    }
    SUBCASE("too many joints") {
        scene.clips[0].tracks.clear();
        for (Index i = 0; i < 129; ++i)
            scene.clips[0].tracks.push_back({.node = i, .translation = {{9, {1, 2, 3}}}});
        CHECK(contains(error_of([&] { written_as("ms3d", scene); }).message, "129 joints"));
    }
}

TEST_CASE("MS3D: a position key means the same whether or not the rest rotation turns it") {
    Diagnostics diagnostics;
    const ms3d::Document document =
        ms3d::parse(written_as("ms3d", random_rig(3)).bytes, diagnostics);
    float furthest = 0;
    for (const ms3d::Joint& joint : document.joints) {
        for (const ms3d::JointKey& key : joint.position_keys) {
            CHECK(gap(ms3d::joint_rest(joint).rotation * key.value, key.value) < 1e-3f);
            furthest = std::max(furthest, length(key.value));
        }
    }
    CHECK(furthest > 0.1f);
}

TEST_CASE("MS3D: every corpus file is written back byte for byte" * needs_corpus()) {
    for (const Path& path : corpus_files({"ms3d"})) {
        CAPTURE(path);
        CHECK((written_as("ms3d", load(path)).bytes == read_bytes(path)));
    }
}

TEST_CASE("MS3D: the file that lost three bytes keeps its weights and length" * needs_corpus()) {
    const Scene scene = load(corpus_path("ms3d/Woman4/Woman4.ms3d"));
    CHECK(last_tick(scene.clips.at(0)) == 2133);
    CHECK(std::ranges::any_of(scene.meshes.at(1).bones,
                              [](const Bone& bone) { return std::ranges::min(bone.weights) < 1; }));
}

}  // namespace
}  // namespace rigmill::test
