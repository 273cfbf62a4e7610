#include <algorithm>

#include <glm/gtc/quaternion.hpp>

#include "formats/3ds/meshes.h"
#include "formats/3ds/nodes.h"
#include "formats/io.h"
#include "lib/anim/deform.h"
#include "lib/scene/axes.h"
#include "lib/scene/faces.h"
#include "lib/scene/hierarchy.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/conversions.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

using namespace tds;
using Short = std::uint16_t;
constexpr float quarter_turn = 1.5707964f;
constexpr Id private_chunk{0x8123};

Chunk with_children(Chunk chunk, std::vector<Chunk> children) {
    chunk.children = std::move(children);
    return chunk;
}

// The triangle (1, 0, 0), (2, 0, 0), (1, 1, 0), which faces up.
Chunk triangle_object(std::string_view name, const Srt& axes = {}) {
    Chunk painted = text_chunk(Id::face_material, "paint");
    painted.data += chunk_of({}, Short{1}, Short{0}).data;
    return with_children(
        text_chunk(Id::object, name),
        {parent_chunk(
            Id::mesh,
            {chunk_of(Id::vertices, Short{3}, Vec3(1, 0, 0), Vec3(2, 0, 0), Vec3(1, 1, 0)),
             chunk_of(Id::uvs, Short{3}, Vec2(0, 0), Vec2(1, 0), Vec2(0, 0.75f)),
             mesh_axes_chunk(to_matrix(axes)), text_chunk(private_chunk, "of the mesh"),
             with_children(chunk_of(Id::faces, std::array<Short, 5>{1, 0, 1, 2, 7}),
                           {painted, chunk_of(Id::smoothing_groups, 6)})})});
}

struct FileKey {
    std::int32_t frame;
    Short mask;
    std::vector<float> numbers;
};

Chunk file_track(Id id, const std::vector<FileKey>& keys, Short flags = 0) {
    Chunk chunk = chunk_of(id, flags, std::uint64_t{0}, count_of(keys));
    for (const FileKey& key : keys) {
        chunk.data += chunk_of({}, key.frame, key.mask).data;
        for (const float number : key.numbers) chunk.data += chunk_of({}, number).data;
    }
    return chunk;
}

Chunk file_node(Short id, std::string_view object, std::vector<Chunk> parts,
                Short parent = no_parent, Id kind = Id::mesh_node) {
    Chunk node = node_chunk(kind, id, object, parent);
    node.children.insert(node.children.end(), parts.begin(), parts.end());
    return node;
}

std::string file_of(std::vector<Chunk> objects, std::vector<Chunk> nodes = {}) {
    objects.push_back(parent_chunk(
        Id::material,
        {text_chunk(Id::material_name, "paint"), text_chunk(private_chunk, "of the material"),
         parent_chunk(Id::diffuse,
                      {chunk_of(Id::byte_colour, std::array<std::uint8_t, 3>{255, 51, 0})}),
         parent_chunk(Id::transparency, {chunk_of(Id::float_percentage, 25.0f)}),
         parent_chunk(Id::diffuse_map, {chunk_of(Id::whole_percentage, std::int16_t{50}),
                                        text_chunk(Id::map_file, "PAINT.PNG")})}));
    objects.push_back(text_chunk(private_chunk, "of the editor"));
    Chunk keyframer = parent_chunk(Id::keyframer, std::move(nodes));
    set_last_frame(keyframer, 40);
    Document document;
    document.root =
        parent_chunk(Id::file, {parent_chunk(Id::editor, std::move(objects)), keyframer});
    return serialise(document);
}

// In the file's axes, where the triangle's first corner is at that frame.
Vec3 corner_at(const Scene& scene, double frame) {
    return z_up_to_y_up.inverse()(positions_at(scene, 0, frame / 30).front());
}

Scene moved_by(Chunk track) {
    return read_as("3ds", file_of({triangle_object("A")}, {file_node(0, "A", {std::move(track)})}))
        .scene;
}

// A mesh that is the child of a camera, which rolls while its target moves.
std::string camera_file() {
    const Chunk camera =
        with_children(text_chunk(Id::object, "Eye"),
                      {chunk_of(Id::camera, Vec3(0, -9, 0), Vec3(0), 0.0f, 40.0f)});
    return file_of(
        {triangle_object("A"), camera},
        {file_node(0, "Eye",
                   {file_track(Id::roll_track, {{0, 0, {0}}, {10, 0, {90}}}),
                    file_track(Id::field_of_view_track, {{0, 0, {60}}, {5, 0, {30}}})},
                   no_parent, Id::camera_node),
         file_node(1, "Eye",
                   {file_track(Id::position_track, {{10, 0, {0, 0, 0}}, {20, 0, {9, -9, 0}}})},
                   no_parent, Id::camera_target_node),
         file_node(2, "A", {text_chunk(private_chunk, "of the node")}, 0)});
}

TEST_CASE("3DS: a mesh without a node stays where it is stored, in our axes") {
    const Scene scene =
        read_as("3ds", file_of({triangle_object("A", {.translation = {5, 5, 5}})})).scene;
    CHECK(positions_at_rest(scene) == std::vector<Vec3>{{1, 0, 0}, {2, 0, 0}, {1, 0, -1}});
    const Mesh& mesh = scene.meshes[0];
    CHECK(mesh.value_at(mesh.normals, 0) == Vec3(0, 1, 0));
    CHECK(mesh.uv_sets.at(0).values[2] == Vec2(0, 0.25f));
    CHECK(mesh.smoothing_groups == std::vector<Index>{6});
    CHECK(scene.materials.at(mesh.material_of(0)).diffuse == Vec4(1, 0.6f, 0.5f, 0.75f));
    CHECK(scene.textures.at(0).name == "PAINT.PNG");
    CHECK(scene.source.unmodelled == std::vector<std::string>{"unknown chunks"});
    CHECK(scene.clips.empty());
}

TEST_CASE("3DS: a node with a position track only neither turns nor shrinks") {
    const Scene scene =
        moved_by(file_track(Id::position_track, {{0, 0, {0, 0, 0}}, {10, 0, {0, 0, 4}}}));
    CHECK(gap(positions_at(scene, 0, 5.0 / 30), {{1, 2, 0}, {2, 2, 0}, {1, 2, -1}}) < 1e-6f);
    CHECK(key_count(scene.clips[0]) == 2);
}

TEST_CASE("3DS: pivots without mesh axes do not take a still model apart") {
    const Chunk pivot = chunk_of(Id::pivot, Vec3(10, 0, 0));
    const Chunk raised = file_track(Id::position_track, {{0, 0, {0, 0, 5}}});
    Scene scene = read_as("3ds", file_of({triangle_object("A"), triangle_object("B")},
                                         {file_node(0, "A", {pivot, raised}),
                                          file_node(1, "B", {pivot, raised}, 0)}))
                      .scene;
    const std::vector<Vec3> stored{{1, 0, 0}, {2, 0, 0}, {1, 0, -1},
                                   {1, 0, 0}, {2, 0, 0}, {1, 0, -1}};
    CHECK(gap(positions_at_rest(scene), stored) < 1e-6f);

    scene.clips = {{.tracks = {{.node = 0, .translation = {{0, {0, 5, 0}}, {9, {0, 6, 0}}}}}}};
    CHECK(set_gap(positions_at(round_trip(scene, "a.3ds"), 0, 0), stored) < 1e-5f);
}

TEST_CASE("3DS: a pivot moves its node's mesh alone, also among instances and namesakes") {
    const Chunk raised = file_track(Id::position_track, {{0, 0, {0, 0, 3}}});
    const Scene scene =
        read_as("3ds",
                file_of({triangle_object("A", {.translation = {1, 0, 0}}), triangle_object("A")},
                        {file_node(7, "A", {chunk_of(Id::pivot, Vec3(10, 0, 0)), raised}),
                         file_node(8, "A", {}, 7),
                         file_node(9, "A",
                                   {chunk_of(Id::pivot, Vec3(0, 0, 1)),
                                    text_chunk(Id::instance_name, "copy")})}))
            .scene;
    const std::vector<Vec3> positions = positions_at_rest(scene);
    REQUIRE(positions.size() == 9);
    CHECK(positions[0] == Vec3(-10, 3, 0));
    CHECK(positions[3] == Vec3(1, 3, 0));
    CHECK(positions[6] == Vec3(1, -1, 0));
    CHECK(scene.nodes[2].name == "A.copy");
}

TEST_CASE("3DS: a mirrored object stays where it is stored, and right side out") {
    const Scene scene = read_as("3ds", file_of({triangle_object("A", {.scale = {-1, 1, 1}})},
                                               {file_node(0, "A", {})}))
                            .scene;
    CHECK(triangles_of(scene) == Triangles{{Vec3(1, 0, 0), Vec3(2, 0, 0), Vec3(1, 0, -1)}});
}

TEST_CASE("3DS: rotations are clockwise, add up on the left, and may spin") {
    const Scene turns = moved_by(file_track(
        Id::rotation_track, {{0, 0, {quarter_turn, 0, 0, 1}}, {1, 0, {quarter_turn, 2, 0, 0}}}));
    CHECK(gap(corner_at(turns, 0), {0, -1, 0}) < 1e-6f);
    CHECK(gap(corner_at(turns, 1), {0, 0, 1}) < 1e-6f);

    const Scene spin = moved_by(file_track(
        Id::rotation_track, {{0, 0, {0, 0, 0, 0}}, {8, 0, {4 * quarter_turn, 0, 0, 1}}}));
    CHECK(gap(corner_at(spin, 2), {0, -1, 0}) < 1e-6f);
    CHECK(gap(corner_at(spin, 4), {-1, 0, 0}) < 1e-6f);
}

TEST_CASE("3DS: tension, continuity, bias and ease shape positions and rotations alike") {
    struct Case {
        Short mask;
        std::vector<float> parameters;
        float halfway;  ///< From 0 to 1, before a last key at 1: 1/2 + (1 - tangent) / 8.
    };
    for (const Case& c : {Case{0, {}, 0.5625f}, Case{1, {1}, 0.625f}, Case{2, {-1}, 0.5f},
                          Case{4, {-0.5f}, 0.59375f}, Case{2 | 8, {-1, 1}, 0.75f}}) {
        CAPTURE(c.mask);
        const auto middle = [&](std::initializer_list<float> value) {
            FileKey key{10, c.mask, c.parameters};
            key.numbers.insert(key.numbers.end(), value);
            return key;
        };
        const Scene slide = moved_by(file_track(
            Id::position_track, {{0, 0, {0, 0, 0}}, middle({0, 0, 1}), {20, 0, {0, 0, 1}}}));
        CHECK(corner_at(slide, 5).z == doctest::Approx(c.halfway));
        const Scene turn = moved_by(
            file_track(Id::rotation_track,
                       {{0, 0, {0, 0, 0, 1}}, middle({1, 0, 0, -1}), {20, 0, {0, 0, 0, 1}}}));
        CHECK(corner_at(turn, 5).y == doctest::Approx(std::sin(c.halfway)).epsilon(1e-4));
    }
}

TEST_CASE("3DS: only the frames of a curve count towards the limit, not those of a line") {
    const auto read_through = [](float middle) {
        const TempFolder folder;
        const Chunk track =
            file_track(Id::position_track,
                       {{0, 0, {0, 0, 0}}, {500, 0, {0, 0, middle}}, {1000, 0, {0, 0, 2}}});
        ReadOptions options;
        options.limits.max_elements = 600;
        const std::string file = file_of({triangle_object("A")}, {file_node(0, "A", {track})});
        return load(path_from_utf8(folder.write("long.3ds", file)), options);
    };
    CHECK(corner_at(read_through(1), 250).z == doctest::Approx(0.5));
    CHECK(error_of([&] { read_through(5); }).rule == "limit");
}

TEST_CASE("3DS: a track may repeat, start before frame 0 and be out of order") {
    const Scene scene =
        moved_by(file_track(Id::position_track, {{8, 0, {0, 0, 10}}, {-2, 0, {0, 0, 0}}}, 1));
    CHECK(corner_at(scene, 0).z == doctest::Approx(2));
    CHECK(corner_at(scene, 33).z == doctest::Approx(5));
    CHECK(last_tick(scene.clips[0]) == 40);
}

TEST_CASE("3DS: a camera follows its target and roll, and carries its children") {
    const Scene scene = read_as("3ds", camera_file()).scene;
    CHECK(gap(corner_at(scene, 0), {1, -9, 0}) < 1e-5f);
    CHECK(gap(corner_at(scene, 10), {0, -9, 1}) < 1e-5f);
    const Mat4 eye = pose_at(scene, scene.clips[0], 20).world[scene.cameras.at(0).node];
    CHECK(gap(Vec3(-eye[2]), {1, 0, 0}) < 1e-5f);
    CHECK(std::tan(scene.cameras[0].field_of_view / 2) == doctest::Approx(0.75 * 0.57735));
}

TEST_CASE("3DS: an edit keeps all that it did not touch") {
    const std::string bytes = camera_file();
    Scene scene = read_as("3ds", bytes).scene;
    CHECK(written_as("3ds", scene).bytes == bytes);

    SUBCASE("of the clips") {
        for_each_channel(scene.clips[0], [](auto& keys) {
            for (auto& key : keys) key.tick *= 2;
        });
        const Converted file = written_as("3ds", scene);
        for (const double frame : {0, 8, 30, 40})
            CHECK(pose_gap(scene, frame, file.scene, frame) < 1e-4f);
        const std::size_t editor_end = bytes.find("of the editor");
        CHECK(file.bytes.substr(6, editor_end) == bytes.substr(6, editor_end));
        CHECK(contains(file.bytes, "of the node"));
        CHECK(file.says("they keep their old frames"));
    }
    SUBCASE("that moves a mesh without a node") {
        scene = read_as("3ds", file_of({triangle_object("A", {.translation = {5, 5, 5}})})).scene;
        scene.clips = {{.tracks = {{.node = 0, .scale = {{0, Vec3(1)}, {4, {2, 3, 4}}}}}}};
        const Converted file = written_as("3ds", scene);
        CHECK(pose_gap(scene, 3, file.scene, 3) < 1e-5f);
        CHECK(contains(file.bytes, "of the mesh"));
    }
    SUBCASE("of the geometry") {
        scale_scene(scene, 2);
        const Converted file = written_as("3ds", scene);
        CHECK(pose_gap(scene, 15, file.scene, 15) < 1e-4f);
        CHECK(contains(file.bytes, "of the material"));
        CHECK(contains(file.bytes, "of the editor"));
        CHECK(file.says("unknown chunks"));
    }
}

TEST_CASE("3DS: keys so large that the curve between them overflows are refused") {
    const Chunk track = file_track(Id::position_track, {{0, 0, {3e38f, 0, 0}},
                                                        {9, 0, {0, 1, 0}},
                                                        {20, 0, {3e38f, 0, 0}},
                                                        {30, 0, {-3e38f, 0, 0}}});
    CHECK(error_of([&] { moved_by(track); }).rule == "not-finite");
}

TEST_CASE("3DS: every prefix is refused or draws a warning") {
    const std::string bytes = camera_file();
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        try {
            const Converted file = read_as("3ds", bytes.substr(0, size));
            CHECK(finding(file.diagnostics, "bad-chunk"));
            CHECK(written_as("3ds", file.scene).bytes.size() == size);
        } catch (const Error& error) {
            CHECK(contains("truncated wrong-count", error.diagnostic().rule));
        }
    }
}

TEST_CASE("3DS: what files get wrong is repaired or refused by name") {
    Chunk object = triangle_object("A", {.scale = {1, 1, 0}});
    Chunk& mesh = object.children[0];
    mesh.set(chunk_of(Id::uvs, Short{1}, Vec2(1)));
    mesh.find(Id::faces)->data = chunk_of({}, std::array<Short, 9>{2, 0, 1, 2, 0, 0, 1, 3, 0}).data;
    mesh.find(Id::faces)->children[0].data[0] = 'f';
    std::string bytes = file_of({object}, {file_node(0, "A", {}, 5)});
    const Converted file = read_as("3ds", bytes.replace(2, 4, 4, '\0'));
    for (const char* rule : {"bad-chunk", "wrong-count", "bad-index", "unknown-material",
                             "unknown-node", "bad-matrix"})
        CHECK_MESSAGE(finding(file.diagnostics, rule), rule);
    CHECK(area_of(triangles_of(file.scene)) == 0.5);

    const std::string cyclic = file_of({}, {file_node(0, "A", {}, 1), file_node(1, "B", {}, 0)});
    CHECK(error_of([&] { read_as("3ds", cyclic); }).rule == "cyclic-hierarchy");
    const Chunk lying = chunk_of(Id::scale_track, Short{0}, std::uint64_t{0}, 1 << 30);
    CHECK(error_of([&] { moved_by(lying); }).rule == "wrong-count");
}

TEST_CASE("3DS: rigid animation survives, between keys too, and mirrors keep their facing") {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const Scene scene = seed < 4 ? rigid_rig(seed, seed % 2 == 1) : [&] {
            Scene scaling = rigid_rig(seed, true);
            scaling.clips = random_rig(seed, {.matrix_keys = seed == 5}).clips;
            return scaling;
        }();
        const Converted file = written_as("3ds", scene);
        CHECK_FALSE(file.diagnostics.has_warnings());
        for (const double frame : {0.0, 3.5, 12.0, 20.0})
            CHECK(pose_gap(scene, frame * 160, file.scene, frame) < 1e-3f);
        if (seed >= 4) continue;
        const Pose pose = rest_pose(file.scene);
        for (const MeshInstance instance : mesh_instances(file.scene)) {
            const Scene part{.nodes = {{.meshes = {0}}},
                             .meshes = {posed_mesh(file.scene, instance, pose)}};
            CHECK(signed_volume_of(triangles_of(part)) > 0);
            CHECK_FALSE(mirrors(pose.world[instance.node]));
        }
    }
}

TEST_CASE("3DS: a skin is written at rest and reported, as is a rate other than 30") {
    Scene scene = random_rig(3);
    scene.clips[0].ticks_per_second = 4000;
    const Converted file = written_as("3ds", scene);
    CHECK(set_gap(positions_at_rest(scene), positions_at_rest(file.scene)) < 1e-5f);
    CHECK(file.says("dropped bones and weights"));
    CHECK(file.says("25 frames a second"));
    CHECK(last_tick(file.scene.clips.at(0)) == 20);
}

TEST_CASE("3DS: materials, cameras and lights come back") {
    Scene scene = triangle_strip(1);
    scene.meshes[0].face_materials = {0};
    scene.textures = {{.name = "a.png"}};
    scene.materials = {
        {.name = "glass",
         .diffuse = {1, 0.2f, 0, 0.5f},
         .specular = {0, 0.4f, 0},
         .emissive = {0.5f, 0.1f, 0},
         .shininess = 32,
         .two_sided = true,
         .maps = {
             {TextureMap::Role::bump, 0, 0, {2, 4}, {0.25f, 0.5f}, TextureMap::Wrap::mirror}}}};
    Random random(5);
    const Srt stand{.rotation = random_rotation(random), .translation = {1, 2, 3}};
    scene.nodes.push_back({.name = "stand", .rest = stand});
    scene.cameras = {{"eye", 1, 0.5f, 2, 50}};
    scene.lights = {{"spot", 1, Light::Kind::spot, {1, 0, 0}, 2, 30, 0.25f, 0.5f},
                    {"bulb", 1},
                    {"glow", 0, Light::Kind::ambient, {0, 0, 0.5f}}};
    Scene back = written_as("3ds", scene).scene;

    back.materials.at(0).origin = no_index;
    CHECK(back.materials == scene.materials);
    REQUIRE(back.lights.size() == 3);
    CHECK(gap(rest_pose(back).world[back.cameras.at(0).node], to_matrix(stand)) < 1e-5f);
    CHECK(gap(rest_pose(back).world[back.lights[0].node], to_matrix(stand)) < 1e-5f);
    CHECK(back.cameras[0].field_of_view == doctest::Approx(0.5));
    CHECK(back.cameras[0].far_clip == 50);
    CHECK(back.lights[0].outer_cone == doctest::Approx(0.5));
    CHECK(back.lights[0].range == 30);
    CHECK(back.lights[1].kind == Light::Kind::point);
    CHECK(back.lights[2].colour == Vec3(0, 0, 0.5f));
}

TEST_CASE("3DS: hard edges become smoothing groups") {
    // A prism of eight sides, smooth but for two opposite edges.
    Mesh mesh;
    const auto around = [](float step) {
        return Vec3(std::cos(step * quarter_turn / 2), std::sin(step * quarter_turn / 2), 0);
    };
    for (Index side = 0; side < 8; ++side) {
        for (const Index corner : {0, 1, 3, 2}) {
            const Index step = (side + corner % 2) % 8;
            const Vec3 normal =
                around(static_cast<float>(step % 4 == 0 ? side * 2 + 1 : step * 2) / 2);
            mesh.corners.push_back(
                append(mesh.positions, around(static_cast<float>(step)) + Vec3(0, 0, corner / 2)));
            mesh.normals.values.push_back(normal);
        }
        mesh.face_sizes.push_back(4);
    }
    const Converted file = written_as("3ds", {.nodes = {{.meshes = {0}}}, .meshes = {mesh}});
    CHECK_FALSE(file.diagnostics.has_warnings());
    const std::vector<Index>& masks = file.scene.meshes.at(0).smoothing_groups;
    CHECK(std::ranges::count(masks, 1) == 8);
    CHECK(std::ranges::count(masks, 2) == 8);
}

TEST_CASE("3DS: a mesh over the limit is cut up") {
    const Scene back = written_as("3ds", triangle_strip(22000)).scene;
    CHECK(back.meshes.size() == 2);
    CHECK(area_of(triangles_of(back)) == 11000);
}

TEST_CASE("3DS: every corpus file is written back byte for byte" * needs_corpus()) {
    for (const Path& path : corpus_files({"3ds"})) {
        CAPTURE(path);
        CHECK((written_as("3ds", load(path)).bytes == read_bytes(path)));
    }
}

TEST_CASE("3DS: Assimp places the corpus, as it is and rebuilt, as we do" *
          needs_assimp_and_corpus()) {
    const TempFolder folder;
    for (const Path& path : corpus_files({"3ds"})) {
        CAPTURE(path);
        if (contains(path.filename().string(), "Camera")) continue;  // It does not aim cameras.
        if (path.stem() == "p47d")
            continue;  // It follows pivots without axes, and tears the plane.
        Scene scene = load(path);
        const std::vector<Vec3> ours = corners_of(triangles_of(scene));
        const float tolerance = 1e-4f * model_size(scene);
        CHECK(set_gap(corners_of(AssimpModel(path).triangles_at_rest()), ours) < tolerance);

        scene.source = {};
        Diagnostics ignored;
        write_scene(scene, folder.path() / "a.3ds", ignored);
        CHECK(set_gap(corners_of(AssimpModel(folder.path() / "a.3ds").triangles_at_rest()), ours) <
              tolerance);
    }
}

TEST_CASE("3DS: the child of a camera is where 3ds Max stored it" * needs_corpus()) {
    const Scene scene = load(corpus_path("3ds/CameraRollAnimWithChildObject.3ds"));
    CHECK(gap(rest_pose(scene).world[find_node(scene, "Box02")][3],
              z_up_to_y_up(Vec3(-15.387, -72.277, 2.466))) < 0.01f);
}

}  // namespace
}  // namespace rigmill::test
