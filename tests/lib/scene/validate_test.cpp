#include "lib/scene/validate.h"

#include <limits>

#include "formats/io.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

constexpr float not_a_number = std::numeric_limits<float>::quiet_NaN();
constexpr double endless_ticks = std::numeric_limits<double>::infinity();

Scene scene_with_everything() {
    Scene scene = stage();
    scene.fog = Fog{.end = 50};
    Mesh& mesh = scene.meshes[0];
    mesh.vertex_data = {{.values = {1, 2, 3}}};
    mesh.bones = {{.name = "camera", .node = 0, .vertices = {2}, .weights = {1}}};
    mesh.targets = {{"a", mesh.positions}, {"b", mesh.positions}};
    scene.lights = {{.node = 1}};
    scene.clips[0].morph_tracks = {{0, {{0, {{0, 0.5f}, {1, 0.5f}}}}}};
    return scene;
}

/// The damage must break that invariant and no other.
void check_break(const std::string& ending, void (*damage)(Scene&)) {
    Scene scene = scene_with_everything();
    damage(scene);
    const std::vector<BrokenInvariant> problems = find_broken_invariants(scene);
    CAPTURE(ending);
    REQUIRE(problems.size() == 1);
    CHECK(problems[0].sentence.ends_with(ending));
    CHECK((problems[0].kind == BrokenInvariant::Kind::not_finite) ==
          ending.ends_with("not finite"));
}

}  // namespace

TEST_CASE("a sound scene breaks no invariant, even where links are left open") {
    Scene scene = scene_with_everything();
    CHECK(broken_invariants(scene).empty());
    scene.meshes[0].bones[0].node = no_index;
    scene.meshes[0].face_materials = {no_index};
    for (Track& track : scene.clips[0].tracks) track.node = no_index;
    scene.clips[0].events.resize(3, {1e6, "together, and after the end"});
    CHECK(broken_invariants(scene).empty());
    CHECK(broken_invariants({}).empty());
}

TEST_CASE("each invariant of nodes and meshes is checked") {
    check_break("does not follow its parent", [](Scene& s) { s.nodes[0].parent = 0; });
    check_break("does not follow its parent", [](Scene& s) { s.nodes[0].parent = 1; });
    check_break("has a transform that is not finite",
                [](Scene& s) { s.nodes[0].rest = Mat4(not_a_number); });
    check_break("has a transform that is not finite",
                [](Scene& s) { s.nodes[0].rest = Srt{.scale = Vec3(not_a_number)}; });
    check_break("holds a mesh that does not exist", [](Scene& s) { s.nodes[0].meshes = {1}; });
    check_break("has a position that is not finite",
                [](Scene& s) { s.meshes[0].positions[2].z = not_a_number; });
    check_break("has a corner without a position", [](Scene& s) { s.meshes[0].corners[1] = 3; });
    check_break("has face sizes that do not add up to its corners",
                [](Scene& s) { s.meshes[0].face_sizes = {2}; });
    check_break("has a face without corners", [](Scene& s) {
        s.meshes[0].face_sizes = {3, 0};
        s.meshes[0].face_materials.clear();
    });
    check_break("has not one material per face", [](Scene& s) {
        s.meshes[0].face_materials = {0, 0};
    });
    check_break("has not one smoothing mask per face", [](Scene& s) {
        s.meshes[0].smoothing_groups = {1, 1};
    });
    check_break("uses a material that does not exist",
                [](Scene& s) { s.meshes[0].face_materials = {1}; });
    check_break("has an attribute that is not finite",
                [](Scene& s) { s.meshes[0].uv_sets[0].values[0].x = not_a_number; });
    check_break("has an attribute that is not finite",
                [](Scene& s) { s.meshes[0].colours.values.assign(3, Vec4(not_a_number)); });
    check_break("has an attribute that does not cover its corners",
                [](Scene& s) { s.meshes[0].normals.values.resize(2); });
    check_break("has an attribute that does not cover its corners", [](Scene& s) {
        s.meshes[0].uv_sets[0].indices = {0, 1};
    });
    check_break("has an attribute that does not cover its corners", [](Scene& s) {
        s.meshes[0].uv_sets[0].indices = {0, 1, 3};
    });
    check_break("has an empty UV set", [](Scene& s) { s.meshes[0].uv_sets.emplace_back(); });
    check_break("has vertex data that is not one per position",
                [](Scene& s) { s.meshes[0].vertex_data[0].width = 2; });
    check_break("has vertex data that is not one per position",
                [](Scene& s) { s.meshes[0].vertex_data[0] = {.width = 0}; });
    check_break("has vertex data that is not finite",
                [](Scene& s) { s.meshes[0].vertex_data[0].values[0] = not_a_number; });
    check_break("has a bone whose node is out of range",
                [](Scene& s) { s.meshes[0].bones[0].node = 2; });
    check_break("has weights without a position",
                [](Scene& s) { s.meshes[0].bones[0].vertices = {3}; });
    check_break("has weights without a position",
                [](Scene& s) { s.meshes[0].bones[0].weights.clear(); });
    check_break("has a bone that is not finite",
                [](Scene& s) { s.meshes[0].bones[0].weights = {not_a_number}; });
    check_break("has a bone that is not finite",
                [](Scene& s) { s.meshes[0].bones[0].inverse_bind[3].x = not_a_number; });
    check_break("has a morph target of another size",
                [](Scene& s) { s.meshes[0].targets[0].positions.pop_back(); });
    check_break("has a morph target of another size",
                [](Scene& s) { s.meshes[0].targets[0].normals.resize(1); });
    check_break("has a morph target that is not finite",
                [](Scene& s) { s.meshes[0].targets[1].positions[0].x = not_a_number; });
}

TEST_CASE("each invariant of materials, cameras and lights is checked") {
    check_break("has a value that is not finite",
                [](Scene& s) { s.materials[0].diffuse.a = not_a_number; });
    check_break("has a value that is not finite",
                [](Scene& s) { s.materials[0].ambient.r = not_a_number; });
    check_break("has a value that is not finite",
                [](Scene& s) { s.materials[0].specular.g = not_a_number; });
    check_break("has a value that is not finite",
                [](Scene& s) { s.materials[0].emissive.b = not_a_number; });
    check_break("has a value that is not finite",
                [](Scene& s) { s.materials[0].shininess = not_a_number; });
    check_break("has a value that is not finite",
                [](Scene& s) { s.materials[0].alpha_cutoff = not_a_number; });
    check_break("has a value that is not finite",
                [](Scene& s) { s.materials[0].metalness = not_a_number; });
    check_break("uses a texture that does not exist",
                [](Scene& s) { s.materials[0].maps[0].texture = no_index; });
    check_break("has a map that is not finite",
                [](Scene& s) { s.materials[0].maps[0].scale.x = not_a_number; });
    check_break("has a map that is not finite",
                [](Scene& s) { s.materials[0].maps[0].offset.y = not_a_number; });
    check_break("has a map that is not finite",
                [](Scene& s) { s.materials[0].maps[0].rotation = not_a_number; });
    check_break("has no node", [](Scene& s) { s.cameras[0].node = no_index; });
    check_break("has no node", [](Scene& s) { s.lights[0].node = 2; });
    check_break("has a value that is not finite",
                [](Scene& s) { s.cameras[0].field_of_view = not_a_number; });
    check_break("has a value that is not finite",
                [](Scene& s) { s.cameras[0].far_clip = not_a_number; });
    check_break("has a value that is not finite",
                [](Scene& s) { s.lights[0].colour.r = not_a_number; });
    check_break("has a value that is not finite",
                [](Scene& s) { s.lights[0].outer_cone = not_a_number; });
}

TEST_CASE("each invariant of clips is checked") {
    check_break("has no usable tick rate", [](Scene& s) { s.clips[0].ticks_per_second = 0; });
    check_break("has no usable tick rate",
                [](Scene& s) { s.clips[0].ticks_per_second = endless_ticks; });
    check_break("has keys that do not ascend from tick 0",
                [](Scene& s) { s.clips[0].tracks[1].translation[0].tick = -0.5; });
    check_break("has keys that do not ascend from tick 0",
                [](Scene& s) { s.clips[0].tracks[1].translation[1].tick = 0; });
    check_break("has keys that do not ascend from tick 0",
                [](Scene& s) { s.clips[0].tracks[1].translation[2].tick = endless_ticks; });
    check_break("has keys that do not ascend from tick 0",
                [](Scene& s) { s.clips[0].morph_tracks[0].weights[0].tick = -1; });
    check_break("has keys that do not ascend from tick 0",
                [](Scene& s) { s.clips[0].property_tracks[0].values[1].tick = 0; });
    check_break("has a key that is not finite", [](Scene& s) {
        s.clips[0].tracks[1].rotation = {{0, Quat(not_a_number, 0, 0, 0)}};
    });
    check_break("has a key that is not finite", [](Scene& s) {
        s.clips[0].morph_tracks[0].weights[0].value[0].weight = not_a_number;
    });
    check_break("has a key that is not finite",
                [](Scene& s) { s.clips[0].property_tracks[0].values[0].value.y = not_a_number; });
    check_break("has a track whose node is out of range",
                [](Scene& s) { s.clips[0].tracks[0].node = 2; });
    check_break("has a track with both kinds of key", [](Scene& s) {
        s.clips[0].tracks[0].matrix = {{0, Mat4(1)}};
    });
    check_break("has two tracks for one node", [](Scene& s) { s.clips[0].tracks[0].node = 1; });
    check_break("morphs a missing mesh", [](Scene& s) { s.clips[0].morph_tracks[0].mesh = 1; });
    check_break("has morph weights that are out of order or without a target", [](Scene& s) {
        s.clips[0].morph_tracks[0].weights[0].value = {{1}, {0}};
    });
    check_break("has morph weights that are out of order or without a target",
                [](Scene& s) { s.clips[0].morph_tracks[0].weights[0].value = {{2}}; });
    check_break("has two morph tracks for one mesh",
                [](Scene& s) { s.clips[0].morph_tracks.push_back({0}); });
    check_break("animates a missing camera or texture map", [](Scene& s) { s.cameras.clear(); });
    check_break("animates a missing camera or texture map",
                [](Scene& s) { s.clips[0].property_tracks[0].property.owner = 1; });
    check_break("animates a missing camera or texture map",
                [](Scene& s) { s.materials[0].maps[0].role = TextureMap::Role::bump; });
    check_break("has two tracks for one property",
                [](Scene& s) { s.clips[0].property_tracks[1] = s.clips[0].property_tracks[0]; });
    check_break("has events that are not in order from tick 0",
                [](Scene& s) { s.clips[0].events.push_back({1}); });
    check_break("has events that are not in order from tick 0",
                [](Scene& s) { s.clips[0].events[0].tick = -1; });
    check_break("has events that are not in order from tick 0",
                [](Scene& s) { s.clips[0].events[0].tick = endless_ticks; });
}

TEST_CASE("a broken scene is not written, and the error names the part") {
    Scene scene = stage();
    Diagnostics diagnostics;
    const auto refusal = [&] {
        return error_of([&] { encode_scene(scene, "a.glb", diagnostics); });
    };
    scene.meshes[0].positions[0].x = not_a_number;
    CHECK(contains(refusal().hint, "too large"));
    scene.nodes[1].parent = 1;
    CHECK(refusal().message == "node 1 'screen' does not follow its parent");
    CHECK(refusal().rule == "invalid-scene");
    CHECK(refusal().hint.empty());
}

}  // namespace rigmill::test
