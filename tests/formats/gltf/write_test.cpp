#include <algorithm>
#include <utility>

#include <glm/geometric.hpp>

#include "formats/io.h"
#include "formats/syntax/images/images.h"
#include "lib/anim/deform.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/gltf_validator.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

Scene one_triangle() {
    return {.nodes = {{.name = "holder", .meshes = {0}}},
            .meshes = {{.name = "triangle",
                        .positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                        .corners = {0, 1, 2},
                        .face_sizes = {3}}}};
}

Diagnostics findings_of_writing(const Scene& scene) {
    Diagnostics diagnostics;
    encode_scene(scene, "out.glb", diagnostics);
    return diagnostics;
}

bool warns_of(const Diagnostics& diagnostics, std::string_view words) {
    return std::ranges::any_of(diagnostics.all(),
                               [&](const Diagnostic& d) { return contains(d.message, words); });
}

void check_same_motion(const Scene& a, const Scene& b) {
    const float tolerance = 1e-4f * model_size(a);
    CHECK(set_gap(positions_at_rest(a), positions_at_rest(b)) <= tolerance);
    CHECK(signed_volume_of(triangles_of(b)) ==
          doctest::Approx(signed_volume_of(triangles_of(a))).epsilon(1e-3));
    REQUIRE(a.clips.size() == b.clips.size());
    for (Index clip = 0; clip < count_of(a.clips); ++clip) {
        CHECK(a.clips[clip].name == b.clips[clip].name);
        for (const double share : {0.0, 0.21, 0.5, 0.83, 1.0}) {
            const double time = share * seconds_of(a.clips[clip]);
            CHECK(set_gap(positions_at(a, clip, time), positions_at(b, clip, time)) <= tolerance);
        }
    }
}

Scene awkward_skin() {
    Scene scene = random_rig(3, {.bones = 9});
    Mesh& mesh = scene.meshes[0];
    for (Bone& bone : mesh.bones) {  // Vertex 0 gets nine bones, and vertex 5 none.
        bone.vertices.push_back(0);
        bone.weights.push_back(0.3f);
        for (std::size_t i = 0; i < bone.vertices.size(); ++i)
            if (bone.vertices[i] == 5) bone.weights[i] = 0;
    }
    const Index apart =
        append(scene.nodes, {.name = "apart", .rest = Srt{.translation = {0, 2, 0}}});
    mesh.bones.push_back({"apart", apart, Mat4(1), {7}, {2}});
    mesh.bones.push_back({"bone0", 0, to_matrix(Srt{.scale = Vec3(2)}), {8}, {1}});
    mesh.bones.push_back({"nobody", no_index, Mat4(1), {9}, {1}});
    return scene;
}

Scene under_a_mirror(Scene scene) {
    for (Node& node : scene.nodes)
        if (node.parent == no_index)
            node.rest = to_matrix(Srt{.scale = {-1, 1, 1}}) * to_matrix(node.rest);
    return scene;
}

Scene vertex_frames(Index count) {
    Scene scene = one_triangle();
    MorphTrack track{0};
    for (Index frame = 0; frame < count; ++frame) {
        scene.meshes[0].targets.push_back(
            {"frame" + std::to_string(frame), scene.meshes[0].positions});
        scene.meshes[0].targets.back().positions[2].z = static_cast<float>(frame % 7);
        track.weights.push_back({static_cast<double>(frame), {{frame, 1}}});
    }
    scene.clips.push_back({.name = "wave", .ticks_per_second = 10, .morph_tracks = {track}});
    scene.nodes.push_back({.rest = Srt{.translation = {5, 0, 0}}, .meshes = {0}});
    return scene;
}

Mat4 sheared() {
    Mat4 m = to_matrix(Srt{{1, -2, 3}, unit(Quat(1, 2, 3, 4)), {4, 5, 6}});
    m[1] += m[0] * 0.5f;
    return m;
}

Scene mixed_mesh() {
    Scene scene = one_triangle();
    Mesh& mesh = scene.meshes[0];
    mesh.positions.emplace_back(1, 1, 0);
    mesh.corners = {0, 1, 3, 2, 0, 3, 1};
    mesh.face_sizes = {4, 2, 1};
    mesh.normals.values = {{0, 0, 0}, {0, 0, 5}, {0, 0, 1}, {0, 0, 1}};
    mesh.uv_sets = {{{{0, 0}, {1, 0}, {0, 1}, {1, 1}}},
                    {{{0.5f, 0.25f}}, std::vector<Index>(7, 0)}};
    mesh.colours.values.assign(4, {2, 0.5f, 0, 1});
    mesh.vertex_data = {{VertexData::Usage::tangent, 0, 4, std::vector<float>(16, -2)},
                        {VertexData::Usage::other, 3, 1, {1, 2, 3, 4}},
                        {VertexData::Usage::other, 4, 5, std::vector<float>(20)}};
    scene.meshes.push_back(one_triangle().meshes[0]);
    scene.meshes.push_back({.positions = {{1, 2, 3}}});
    scene.nodes[0].meshes = {0, 1, 2};
    return scene;
}

Scene with_materials() {
    using enum TextureMap::Role;
    Scene scene = one_triangle();
    // A TGA file of one blue pixel.
    const std::string tga("\0\0\2\0\0\0\0\0\0\0\0\0\1\0\1\0\x18\0\xFF\0\0", 21);
    scene.textures = {{.name = "red.png", .embedded = encode_png(Image(2, 2, {255, 0, 0, 255}))},
                      {.name = "blue.tga", .embedded = tga},
                      {.name = "gone.bmp"}};
    scene.materials = {{.name = "caf\xE9 \"1\"\n",
                        .diffuse = {0.5f, 0.25f, 1, 0.5f},
                        .specular = {0.5f, 0.5f, 0},
                        .emissive = {0, 0.5f, 0},
                        .shininess = 30,
                        .two_sided = true,
                        .maps = {{diffuse, 0, 1, {2, 3}, {0.5f, 0}, TextureMap::Wrap::clamp},
                                 {emissive, 1},
                                 {normal, 2},
                                 {bump, 0}}},
                       {.diffuse = {3, 1, 1, 1}, .alpha = Material::Alpha::cut_out}};
    scene.meshes[0].face_materials = {0};
    return scene;
}

Scene with_cameras_and_lights() {
    using enum Light::Kind;
    return {.nodes = {{.name = "stage"}},
            .cameras = {{"main", 0, 0.5f, 1, 50}, {"broken", 0, 0, 0, -1}},
            .lights = {{"lamp", 0, spot, {2, 1, 0}, 3, 10, 0.25f, 0.5f},
                       {"wide", 0, spot, {1, 1, 1}, 1, 0, 3, 3},
                       {"sun", 0, directional},
                       {"fill", 0, ambient}}};
}

Scene awkward_clips() {
    Scene scene;
    const Track crowded{.node_name = "hand",
                        .rotation = {{1e6, Quat(0, 0, 0, 0)}, {1e6 + 1e-4, Quat(-2, 0, 0, 1)}}};
    scene.clips = {
        {.name = "nothing"},
        {.name = "loose", .playback = Playback::ping_pong, .tracks = {crowded, crowded}}};
    return scene;
}

}  // namespace

TEST_CASE("glTF keeps the motion of random rigs, and their ticks") {
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        CAPTURE(seed);
        const Scene rig = random_rig(
            seed, {.clips = 2, .matrix_keys = seed % 2 == 1, .mirrored_bones = seed % 3 == 0});
        const Scene copy = round_trip(rig, seed % 4 == 0 ? "rig one.gltf" : "rig.glb");
        check_same_motion(rig, copy);
        CHECK(key_ticks(copy.clips[0]) == key_ticks(rig.clips[0]));
        CHECK(copy.clips[0].ticks_per_frame == rig.clips[0].ticks_per_frame);
    }
}

TEST_CASE("Assimp poses our .glb as we pose the scene" * needs_assimp()) {
    const TempFolder folder;
    for (const Scene& scene :
         {random_rig(1, {.matrix_keys = true}), under_a_mirror(random_rig(2))}) {
        Diagnostics diagnostics;
        write_scene(scene, folder / "rig.glb", diagnostics);
        const AssimpModel model(folder / "rig.glb");
        CHECK(model.clip_name(0) == "clip0");
        CHECK(set_gap(corners_of(model.triangles_at(0, 0.4)), positions_at(scene, 0, 0.4)) < 1e-3f);
        CHECK(signed_volume_of(model.triangles_at_rest()) ==
              doctest::Approx(signed_volume_of(triangles_of(scene))).epsilon(1e-3));
    }
}

TEST_CASE("a skin keeps any number of weights, loose vertices, repeated bones and several roots") {
    const Scene scene = awkward_skin();
    check_same_motion(scene, round_trip(scene, "skin.glb"));
    CHECK(warns_of(findings_of_writing(scene), "bones that name no node"));
}

TEST_CASE("a mirrored skin is written with neither its joints nor its node mirroring it") {
    const Scene scene = under_a_mirror(random_rig(5));
    REQUIRE(is_mirrored(scene, mesh_instances(scene)[0], rest_pose(scene)));
    const Scene copy = round_trip(scene, "skin.glb");
    check_same_motion(scene, copy);
    const MeshInstance instance = mesh_instances(copy)[0];
    CHECK_FALSE(is_mirrored(copy, instance, rest_pose(copy)));
    CHECK_FALSE(mirrors(rest_pose(copy).world[instance.node]));
}

TEST_CASE("clips that disagree on the axis of a rest matrix's mirror each keep their own") {
    Scene scene = one_triangle();
    scene.nodes[0].rest = to_matrix(Srt{.scale = {-1, 1, 1}});
    scene.clips = {
        {.name = "a", .tracks = {{.node = 0, .scale = {{0, {-1, 1, 1}}, {9, {-2, 1, 1}}}}}},
        {.name = "b", .tracks = {{.node = 0, .scale = {{0, {1, -1, 1}}, {9, {1, -2, 1}}}}}}};
    check_same_motion(scene, round_trip(scene, "mirror.glb"));
}

TEST_CASE("vertex frames become morph targets, with sparse weights if they are many") {
    for (const Index count : {5, 600}) {
        const Scene scene = vertex_frames(count);
        const Scene copy = round_trip(scene, "frames.glb");
        check_same_motion(scene, copy);
        REQUIRE(copy.meshes.size() == 1);
        CHECK(copy.meshes[0].targets[4].name == "frame4");
        CHECK(copy.clips[0].morph_tracks == scene.clips[0].morph_tracks);
    }
    Diagnostics diagnostics;
    CHECK(encode_scene(vertex_frames(600), "frames.glb", diagnostics)[0].bytes.size() < 600 * 600);
}

TEST_CASE("shear is kept at rest, and measured where it is animated") {
    Scene scene = one_triangle();
    scene.nodes[0].rest = sheared();
    CHECK(gap(positions_at_rest(round_trip(scene, "shear.glb")), positions_at_rest(scene)) < 1e-5f);
    CHECK(findings_of_writing(scene).all().empty());

    Mat4 leaning(1);
    leaning[1].x = 0.25f;
    scene.nodes[0].rest = Mat4(1);
    scene.clips = {
        {.name = "lean", .tracks = {{.node = 0, .matrix = {{0, Mat4(1)}, {15, leaning}}}}}};
    CHECK(warns_of(findings_of_writing(scene),
                   "'holder' at 0.5 s of clip 'lean', where the model moves by up to 0.25"));
}

TEST_CASE("polygons, lines, points and every attribute of a mesh reach glTF") {
    const Scene copy = round_trip(mixed_mesh(), "mixed.glb");
    REQUIRE(copy.meshes.size() == 2);
    CHECK(mesh_instances(copy).size() == 2);
    const Mesh& mesh = copy.meshes[0];
    CHECK(mesh.face_sizes == std::vector<Index>{3, 3, 2, 1});
    CHECK(mesh.normals.values[0] == Vec3(0, 0, 1));
    CHECK(mesh.normals.values[1] == Vec3(0, 0, 1));
    CHECK(mesh.uv_sets[0].values[3] == Vec2(1, 1));
    CHECK(mesh.uv_sets[1].values[3] == Vec2(0.5f, 0.25f));
    CHECK(mesh.colours.values[0] == Vec4(1, 0.5f, 0, 1));
    REQUIRE(mesh.vertex_data.size() == 2);
    CHECK(mesh.vertex_data[0].values[3] == -1);
    CHECK(mesh.vertex_data[1] == VertexData{VertexData::Usage::other, 3, 1, {1, 2, 3, 4, 1, 4, 2}});
    CHECK(copy.meshes[1].normals.values == std::vector<Vec3>(3, {0, 0, 1}));

    const Diagnostics findings = findings_of_writing(mixed_mesh());
    CHECK(warns_of(findings, "meshes without faces"));
    CHECK(warns_of(findings, "over four numbers"));
}

TEST_CASE("materials keep their colours and maps, and textures are embedded as PNG") {
    const Scene scene = with_materials();
    const Scene copy = round_trip(scene, "paint.glb");
    Material expected = scene.materials[0];
    expected.name = "caf\xC3\xA9 \"1\"\n";
    expected.alpha = Material::Alpha::blend;
    expected.maps.resize(2);
    expected.origin = 0;
    CHECK(copy.materials[0].shininess == doctest::Approx(30));
    expected.shininess = copy.materials[0].shininess;
    CHECK(copy.materials[0] == expected);
    CHECK(copy.materials[1].alpha == Material::Alpha::cut_out);

    REQUIRE(copy.textures.size() == 2);
    CHECK(copy.textures[0].embedded == scene.textures[0].embedded);
    CHECK(image_kind(copy.textures[1].embedded) == ImageKind::png);
    CHECK(decode_image(copy.textures[1].embedded).at(0, 0) == Rgba{0, 0, 255, 255});

    const Diagnostics findings = findings_of_writing(scene);
    for (const char* words : {"'gone.bmp'", "bump", "beyond 0 to 1"})
        CHECK(warns_of(findings, words));
}

TEST_CASE("a .gltf refers to a PNG file, and a .glb made from that embeds it") {
    const TempFolder folder;
    Scene scene = with_materials();
    const std::string png = std::exchange(scene.textures[0].embedded, "");
    scene.textures[0].file = folder.write("red #1.png", png);
    Diagnostics diagnostics;
    write_scene(scene, folder / "a/paint.gltf", diagnostics);
    CHECK(contains(read_bytes(folder / "a/paint.gltf"), "\"../red%20%231.png\""));

    write_scene(load(folder / "a/paint.gltf"), folder / "b/c/paint.gltf", diagnostics);
    const Scene moved = load(folder / "b/c/paint.gltf");
    CHECK(moved.textures[0].name == "../../red #1.png");
    CHECK(round_trip(moved, "paint.glb").textures[0].embedded == png);
}

TEST_CASE("cameras and lights are kept, several to a node") {
    const Scene copy = round_trip(with_cameras_and_lights(), "stage.glb");
    REQUIRE(copy.cameras.size() == 2);
    CHECK(copy.cameras[0] == Camera{"main", 0, 0.5f, 1, 50});
    REQUIRE(copy.lights.size() == 3);
    CHECK(copy.lights[0] == Light{"lamp", 0, Light::Kind::spot, {1, 0.5f, 0}, 6, 10, 0.25f, 0.5f});
    CHECK(copy.lights[2].kind == Light::Kind::directional);
    CHECK(warns_of(findings_of_writing(with_cameras_and_lights()), "ambient lights"));
}

TEST_CASE("clips without tracks or nodes are kept, and so are keys that floats cannot part") {
    const Scene copy = round_trip(awkward_clips(), "clips.glb");
    REQUIRE(copy.clips.size() == 2);
    CHECK(copy.clips[0].name == "nothing");
    CHECK(copy.clips[1].playback == Playback::ping_pong);
    const Track& track = copy.clips[1].tracks.at(0);
    CHECK(track.node_name == "hand");
    REQUIRE(track.rotation.size() == 2);
    CHECK(dot(track.rotation[0].value, track.rotation[1].value) > 0);
}

TEST_CASE("the Khronos validator accepts every awkward scene" * needs_validator() * takes_long()) {
    Scene shear = one_triangle();
    shear.nodes[0].rest = sheared();
    const std::vector<Scene> scenes{Scene(),
                                    Scene{.clips = {{}}},
                                    random_rig(1, {.matrix_keys = true, .mirrored_bones = true}),
                                    random_rig(2, {.bones = 300, .frames = 2}),
                                    awkward_skin(),
                                    under_a_mirror(awkward_skin()),
                                    vertex_frames(5),
                                    vertex_frames(600),
                                    shear,
                                    mixed_mesh(),
                                    with_materials(),
                                    with_cameras_and_lights(),
                                    awkward_clips()};
    const TempFolder folder;
    Diagnostics ignored;
    for (std::size_t i = 0; i < scenes.size(); ++i) {
        const std::string name = folder / std::to_string(i);
        write_scene(scenes[i], name + ".glb", ignored);
        write_scene(scenes[i], name + ".gltf", ignored);
        write_scene(scenes[i], name + " compact.glb", ignored, {.compact = true});
        Scene copy = load(name + ".glb");
        write_scene(copy, name + " again.gltf", ignored);
        copy.nodes.emplace_back();
        write_scene(copy, name + " edited.glb", ignored);
    }
    check_with_validator(folder.path(), 5 * scenes.size());
}

}  // namespace rigmill::test
