#include <cmath>

#include "formats/io.h"
#include "formats/iwf/entities.h"
#include "formats/iwf/records.h"
#include "formats/iwf/surfaces.h"
#include "formats/iwf/trees.h"
#include "lib/anim/pose.h"
#include "lib/scene/adjust.h"
#include "lib/scene/faces.h"
#include "lib/scene/statistics.h"
#include "lib/tree/presets.h"
#include "tests/formats/iwf/files.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::iwf_bytes {
namespace {

Scene decoded(const std::string& bytes, Diagnostics&& diagnostics = {}) {
    return decode_scene(bytes, "level.iwf", diagnostics);
}

std::string encoded(const Scene& scene, Diagnostics&& diagnostics = {}) {
    return encode_scene(scene, "level.iwf", diagnostics)[0].bytes;
}

bool warns(const std::string& bytes, std::string_view rule) {
    Diagnostics diagnostics;
    decode_scene(bytes, "level.iwf", diagnostics);
    return finding(diagnostics, rule) != nullptr;
}

std::vector<std::string> details(const Scene& scene, std::string_view label) {
    std::vector<std::string> texts;
    for (const auto& detail : scene.source.details)
        if (detail.first == label) texts.push_back(detail.second);
    return texts;
}

std::size_t faces_against_their_normals(const Scene& scene) {
    std::size_t count = 0;
    for (const Mesh& m : scene.meshes) {
        for_each_face(m, [&](Index /*face*/, Index first, Index size) {
            const Vec3 front = area_vector(m.positions, std::span(m.corners).subspan(first, size));
            count += dot(front, m.value_at(m.normals, first)) < 0;
        });
    }
    return count;
}

// Each field holds its own offset within the block of 170 bytes.
std::string numbered_tree() {
    const auto floats = [](int first, int count) {
        std::string bytes;
        for (int i = 0; i < count; ++i) bytes += pack(float(first + 4 * i));
        return bytes;
    };
    return pack(0x5) + str16("bark.dds") + pack(u8(1)) + str16("frond.dds") + pack(u8(1)) +
           str16("leaf.dds") + pack(77, u16(4), u16(6), u16(8), u16(10)) + floats(12, 2) +
           pack(u16(20)) + floats(22, 21) + pack(u16(106), u16(108)) + floats(110, 15);
}

std::string level_of_everything() {
    const std::string six_images = str16("a.jpg") + std::string(10, '\0');
    return file({chunk(0x2000, "-GI_SIG-", {chunk(0x7777, "odd", {}, "OTHER")}, "GILES"),
                 chunk(0xA0, pack(1, u8(2)) + str16("inside") + pack(u8(1), 3) + "raw" + "surplus"),
                 red_and_glass(),
                 chunk(0x10, str8("Room") + "surplus",
                       {mesh("Floor", {floor_tile(0, 0, 0x10), floor_tile(1, 1, 0x8, true)}),
                        chunk(0x10, str8("Corner"), {lamp({1, 2, 3})})}),
                 mesh("Ceiling", {floor_tile(3, 0, 0x2), floor_tile(4, 0, 0x1)}),
                 chunk(0x20, "not a mesh: it is in another numbering", {}, "OTHER"),
                 entity(0x202, "Sky", pack(0) + six_images), reference("Hero", "hero.x", {4, 5, 6}),
                 entity(0x201, "Hill", pack(1) + "splat"),
                 entity(0x204, "Mist", pack(0, 0xFF102030, 3, 0, 5.f, 50.f, 1.f)),
                 entity(0x205, "Oak", numbered_tree() + "C:\\editor\\"),
                 entity(0x30, "Start", "?", Vec3(0), "")});
}

}  // namespace

TEST_CASE("IWF groups, meshes, materials and lights arrive in our space") {
    const Scene scene = decoded(level_of_everything());
    REQUIRE(scene.meshes.size() == 2);
    const Mesh& floor = scene.meshes[0];
    CHECK(scene.nodes[1].parent == 0);
    CHECK(floor.positions[2] == Vec3(1, 0, -1));
    CHECK(floor.uv_sets[0].values[1] == Vec2(0, 1));
    CHECK(area_vector(floor.positions, std::span(floor.corners).first(4)) == Vec3(0, 2, 0));

    REQUIRE(scene.materials.size() == 4);
    CHECK(scene.materials[0].diffuse ==
          Vec4(1, 0, 0, 1));  // Without blending, alpha is no opacity.
    CHECK(scene.materials[0].emissive == Vec3(0.25f));
    CHECK(scene.materials[0].specular == Vec3(0.75f));
    CHECK(scene.materials[1].diffuse.a == 0.5f);
    CHECK(scene.materials[1].two_sided);
    CHECK(scene.materials[2].unlit);
    CHECK(scene.materials[3].diffuse.a == 0);
    CHECK(scene.textures.at(0).embedded == "raw");

    const Light& light = scene.lights.at(0);
    CHECK(light.kind == Light::Kind::spot);
    CHECK(light.outer_cone == 0.5f);
    CHECK(light.range == 40);
    CHECK(rest_pose(scene).world[light.node] == to_matrix(Srt{.translation{1, 2, -3}}));
}

TEST_CASE("info lists a level's entities") {
    const TempFolder folder;
    const std::string text = run({"info", folder.write("a.iwf", level_of_everything())}).out;
    for (const char* line : {"'Lamp' at (1, 2, 3): spot", "'Hero' at (4, 5, 6): hero.x", "a.jpg",
                             "splat terrain", "#102030, from 5 to 50", "seed 77", "type 0x0030"})
        CHECK(contains(text, line));
}

TEST_CASE("an IWF file comes through unchanged, with all that is private, unknown or surplus") {
    for (const std::string& bytes :
         {level_of_everything(), level_of_everything() + "end", file({})}) {
        Diagnostics diagnostics;
        CHECK(encode_scene(decoded(bytes), "b.iwf", diagnostics)[0].bytes == bytes);
        CHECK_FALSE(diagnostics.has_warnings());
    }
}

TEST_CASE("editing a level replaces only what was changed") {
    Scene scene = decoded(level_of_everything());
    scene.meshes[1].positions[0].y = 7;
    scene.lights[0].colour = Vec3(0, 1, 0);
    scene.nodes[0].name = "Hall";
    Diagnostics diagnostics;
    const std::string bytes = encode_scene(scene, "b.iwf", diagnostics)[0].bytes;
    CHECK(finding(diagnostics, "dropped"));
    CHECK(contains(bytes, mesh("Floor", {floor_tile(0, 0, 0x10), floor_tile(1, 1, 0x8, true)})));
    CHECK(contains(bytes, red_and_glass()));
    CHECK(contains(bytes, "Hallsurplus"));
    CHECK(contains(bytes, pack(Vec3(0, 0.25f, 0), 0.5f, 1.f) + "more"));

    const Scene back = decoded(bytes);
    CHECK(positions_at_rest(back) == positions_at_rest(scene));
    CHECK(back.materials == scene.materials);
    CHECK(back.lights.at(0).colour == Vec3(0, 1, 0));
}

TEST_CASE("a scaled, turned and repainted level keeps its entities") {
    Scene scene = decoded(level_of_everything());
    adjust(scene, {.scale = 2, .axes = z_up_to_y_up});
    scene.materials[1].shininess = 3;
    Diagnostics diagnostics;
    const Scene back = decoded(encode_scene(scene, "b.iwf", diagnostics)[0].bytes);
    CHECK(finding(diagnostics, "entity-moved"));
    CHECK(back.materials.at(1).shininess == 3);
    CHECK(set_gap(positions_at_rest(back), positions_at_rest(scene)) == 0);
    CHECK(details(back, "reference").at(0) == "'Hero' at (8, -12, 10): hero.x");
    REQUIRE(back.lights.size() == 1);
    CHECK(back.lights[0].range == 80);
    CHECK(rest_pose(back).world[back.lights[0].node] ==
          rest_pose(scene).world[scene.lights[0].node]);
}

TEST_CASE("each field of a tree entity is at its offset") {
    REQUIRE(numbered_tree().size() == 178 + 8 + 11 + 10);
    const TreeProperties t = iwf::tree_entities(decoded(level_of_everything())).at(0).properties;
    CHECK((t.include_fronds && !t.include_wind && t.include_leaves));
    CHECK(t.bark_texture + t.frond_textures.at(0) + t.leaf_textures.at(0) ==
          "bark.ddsfrond.ddsleaf.dds");
    CHECK(std::vector<u32>{t.seed, t.max_iteration_count, t.initial_branch_count,
                           t.min_split_iteration, t.max_split_iteration,
                           t.min_frond_create_iteration, t.branch_resolution,
                           t.bone_resolution} == std::vector<u32>{77, 4, 6, 8, 10, 20, 106, 108});
    CHECK(Vec3(t.min_split_size, t.max_split_size, t.frond_create_chance) == Vec3(12, 16, 22));
    CHECK(t.frond_min_size == Vec3(26, 30, 34));
    CHECK(t.frond_max_size == Vec3(38, 42, 46));
    CHECK(Vec4(t.two_split_chance, t.three_split_chance, t.four_split_chance, t.split_end_chance) ==
          Vec4(50, 54, 58, 62));
    CHECK(Vec4(t.segment_deviation_chance, t.segment_deviation_min_cone,
               t.segment_deviation_max_cone, t.segment_deviation_rotate) == Vec4(66, 70, 74, 78));
    CHECK(Vec4(t.length_falloff_scale, t.split_deviation_min_cone, t.split_deviation_max_cone,
               t.split_deviation_rotate) == Vec4(82, 86, 90, 94));
    CHECK(Vec2(t.segment_parent_weight, t.segment_growth_weight) == Vec2(98, 102));
    CHECK(Vec3(t.texture_scale_u, t.texture_scale_v, t.wind_strength) == Vec3(110, 114, 142));
    CHECK(t.growth_direction == Vec3(118, 122, -126));
    CHECK(t.wind_direction == Vec3(130, 134, -138));
    CHECK(t.initial_dimensions == Vec3(146, 150, 154));
    CHECK(t.initial_direction == Vec3(158, 162, -166));
    CHECK(contains(encoded(iwf::level_with_tree({"Oak", t})), numbered_tree()));
}

TEST_CASE("every preset survives a tree entity, with what the entity has no field for") {
    for (const TreePreset& preset : tree_presets()) {
        const Scene level = round_trip(iwf::level_with_tree({"t", preset.properties}), "t.iwf");
        CHECK(iwf::tree_entities(level).at(0).properties == preset.properties);
    }
    CHECK(iwf::tree_entities(random_rig(1)).empty());
}

TEST_CASE("IWF surfaces of every primitive and with every optional field are read") {
    const auto plain = [](u8 primitive, const std::string& indices = pack(0)) {
        return SurfaceBytes{
            pack(0),
            pack(primitive, u16(4), 1, Vec3(0), Vec3(0, 0, 1), Vec3(1, 0, 0), Vec3(1, 0, 1)),
            indices};
    };
    const auto corners = [](const SurfaceBytes& surface) {
        return decoded(file({mesh("", {surface})})).meshes.at(0).corners;
    };
    using Corners = std::vector<Index>;
    CHECK(corners(plain(0x04)) == Corners{0, 2, 1, 1, 2, 3});
    CHECK(corners(plain(0x09)) == Corners{0, 2, 1});
    CHECK(corners(plain(0x20)) == Corners{0, 1, 1, 2, 2, 3});
    CHECK(corners(plain(0x40)) == Corners{0, 1, 2, 3});
    CHECK(corners(plain(0x80)) == Corners{0, 1, 2, 3});
    CHECK(corners(plain(0x10, pack(u16(3), u8(0x0A), u8(1), 3, 2, 1))) == Corners{3, 1, 2});

    SurfaceBytes full{pack(0x1FF, Vec3(0, 1, 0), u8(1), 0x8, i16(0), u8(2), i16(-1), i16(0), i16(1),
                           i16(1), i16(0), i16(0), u16(0x0102), u16(0)) +
                          str16("custom"),
                      pack(u8(0x08), u16(3), 0xFF, u8(3), u8(1), u8(0), u8(3))};
    for (const Vec3 at : {Vec3(0), Vec3(0, 0, 1), Vec3(1, 0, 0)})
        full.vertices += pack(at, 1.f, Vec3(0), 1.f, 0xFF0000FF, 0, 0.5f, Vec3(1, 2, 3));
    const std::string textures = chunk(0xA0, pack(1, u8(1)) + str16("a.png") + pack(u8(0), 0));
    const Scene scene = decoded(
        file({textures, red_and_glass(),
              mesh("", {plain(0x08), full}, pack(1, to_matrix(Srt{.translation{0, 0, 5}})))}));
    const Mesh& mixed = scene.meshes.at(0);
    CHECK(positions_at_rest(scene)[5] == Vec3(0, 0, -6));
    CHECK(mixed.normals.values[0] == Vec3(0, 1, 0));
    CHECK(mixed.normals.values[4] == Vec3(0, 1, 0));
    CHECK(mixed.colours.values[0] == Vec4(1));
    CHECK(mixed.colours.values[4] == Vec4(0, 0, 1, 1));
    CHECK(mixed.uv_sets.at(0).values[4] == Vec2(0.5f, 0));
    CHECK(mixed.uv_sets.at(2).values[4] == Vec2(1, 2));
    CHECK(mixed.face_materials == Corners{no_index, 1});
    CHECK(scene.materials[1].maps.at(0).uv_set == 1);
    CHECK(scene.materials[1].alpha == Material::Alpha::opaque);
}

TEST_CASE("any scene becomes an IWF that looks the same at rest") {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        Scene scene = random_rig(seed, {.mirrored_bones = seed % 2 == 1});
        scene.nodes.back().name.assign(300, 'n');
        scene.lights = {{"glow", 2, Light::Kind::ambient, {0.5f, 0.25f, 0}}};
        scene.materials[0].diffuse.a = 0.5f;
        const Scene back = round_trip(scene, "rig.iwf");
        CHECK(set_gap(positions_at_rest(back), positions_at_rest(scene)) < 1e-4f);
        CHECK(signed_volume_of(triangles_of(back)) ==
              doctest::Approx(signed_volume_of(triangles_of(scene))).epsilon(1e-3));
        CHECK(back.materials.at(0).diffuse == scene.materials[0].diffuse);
        CHECK(back.lights.at(0).colour == scene.lights[0].colour);
        CHECK(rest_pose(back).world[back.lights[0].node] == rest_pose(scene).world[2]);
    }
}

TEST_CASE("a large mesh is cut into surfaces that libIWF can load") {
    Mesh big;
    for (Index i = 0; i < 66'003; ++i)
        big.corners.push_back(append(big.positions, Vec3(i / 3, i % 3 == 1, i % 3 == 2)));
    big.face_sizes.assign(22'000, 3);
    big.face_sizes.insert(big.face_sizes.end(), {2, 1});
    big.colours.values.assign(big.positions.size(), Vec4(1, 0, 0.2f, 1));
    big.uv_sets.resize(2, {std::vector<Vec2>(big.positions.size(), Vec2(3, 4))});
    const std::string bytes = encoded({.nodes = {{.meshes = {0}}}, .meshes = {big}});

    Diagnostics diagnostics;
    const std::vector<iwf::Chunk> chunks = iwf::read_document(bytes, diagnostics).chunks;
    REQUIRE(chunks.size() == 5);
    CHECK(std::vector{chunks[2].parent, chunks[3].parent, chunks[4].parent} ==
          std::vector<Index>{1, 2, 2});
    const auto record = iwf::decode<iwf::MeshRecord>(chunks[1].reader(), "");
    CHECK(record.components == 0x6);
    CHECK(record.high == Vec3(22'000, 1, 0));
    CHECK(iwf::read_geometry(chunks[2], &chunks[3], &chunks[4], diagnostics).surfaces.size() == 4);

    const Mesh back = decoded(bytes).meshes.at(0);
    CHECK(back.positions == big.positions);
    CHECK(back.corners == big.corners);
    CHECK(back.face_sizes == big.face_sizes);
    CHECK(back.colours == big.colours);
    CHECK(back.uv_sets == big.uv_sets);
}

TEST_CASE("IWF files that cannot be read are refused by name") {
    const auto refusal = [](const std::string& bytes) {
        return error_of([&] { decoded(bytes); }).message;
    };
    CHECK(contains(refusal(file({}, 0x1)), "is compressed,"));
    CHECK(contains(refusal(file({}, 0x4)), "is encrypted,"));
    CHECK(contains(refusal("IIWF" + pack(0x03010000, 0, 0, 0, 0)), "version 3.1"));
    CHECK(contains(refusal("something else entirely"), "starts with 'IIWF'"));
    CHECK(contains(refusal(file({}) + "not a chunk"), "'HEAD' should be here"));
    CHECK(contains(refusal(file({chunk(0x90, pack(0x7FFFFFFF))})), "does not fit"));
    CHECK(contains(refusal(file({mesh("", {{pack(0), pack(u8(8), u16(0xFFFF), 0)}})})),
                   "no positions"));
    const std::string miscounted = chunk(0x30, pack(1, 0), {chunk(0x50, pack(u8(1), 0, 2))});
    CHECK(contains(refusal(file({chunk(0x20, str8("") + pack(0, 0, 0), {miscounted})})),
                   "for 2 surfaces, but the mesh has 1"));
}

TEST_CASE("what is wrong in part of an IWF file is a warning") {
    SurfaceBytes tile = floor_tile(0, -1);
    CHECK(warns(file({mesh("", {floor_tile(0, 5)})}), "bad-index"));
    CHECK(warns(file({mesh("", {floor_tile(NAN, -1)})}), "not-finite"));
    CHECK(warns(file({lamp({INFINITY, 0, 0})}), "not-finite"));
    CHECK(warns(file({entity(0x205, "Stump", "short")}), "bad-entity"));
    CHECK(warns(file({chunk(0x20, str8("") + pack(0, 0, 0), {chunk(0x30, pack(1, 0))})}),
                "unsupported"));
    tile.indices = pack(u16(3), u8(0x09), u8(1), u16(0), u16(1), u16(4));
    CHECK(warns(file({mesh("", {tile})}), "bad-index"));
    tile.indices[2] = 0x01;
    CHECK(warns(file({mesh("", {tile})}), "unsupported"));
}

TEST_CASE("every prefix of an IWF file is refused, and no damaged byte does harm") {
    const std::string whole = level_of_everything();
    Random random(5);
    for (std::size_t size = 0; size < whole.size(); ++size) {
        if (size != file({}).size()) CHECK_THROWS_AS(decoded(whole.substr(0, size)), Error);

        std::string damaged = whole;
        damaged[size] = static_cast<char>(random.below(256));
        try {
            const Scene scene = decoded(damaged);
            CHECK(same_contents(decoded(encoded(scene)), scene));
        } catch (const Error& error) {
            CHECK(error.diagnostic().rule != "invalid-scene");
        }
    }
}

TEST_CASE("deeply nested IWF groups need no stack") {
    iwf::Document document;
    for (Index i = 0; i < 20'000; ++i)
        document.chunks.push_back({iwf::ChunkType::group, i - 1, "", str8("g")});
    const std::string bytes = iwf::write_document(document);
    CHECK(decoded(bytes).nodes.back().parent == 19'998);
    Diagnostics diagnostics;
    CHECK_THROWS_AS(iwf::read_document(bytes, diagnostics, {.max_depth = 100}), Error);
}

TEST_CASE("the IWF corpus gives its known counts and is rewritten byte for byte" * needs_corpus()) {
    using Counts = std::vector<std::size_t>;
    const std::pair<std::string, Counts> known[] = {
        {"AnimLandscape", {8, 0, 0, 0, 0, 0, 5, 0, 1, 1, 1}},
        {"Colony5", {1034, 14, 197, 9936, 34396, 14524, 84, 33, 28, 0, 0}},
        {"CubeNoMat", {11, 0, 1, 6, 24, 12, 5, 0, 1, 0, 0}},
        {"CubeTex", {13, 0, 1, 6, 24, 12, 5, 1, 1, 0, 0}},
        {"Dolphin", {61, 1, 10, 3404, 10401, 3593, 16, 7, 3, 0, 0}},
        {"Dolphin-older", {61, 1, 10, 3404, 10401, 3593, 16, 6, 3, 0, 0}},
        {"References", {6, 0, 0, 0, 0, 0, 5, 0, 0, 0, 1}},
        {"SkyBox", {6, 0, 0, 0, 0, 0, 5, 0, 0, 1, 0}}};
    for (const auto& level : known) {
        INFO(level.first);
        const Path path = corpus_path("iwf/" + level.first + ".iwf");
        Scene scene = load(path);
        const Statistics statistics = statistics_of(scene);
        const auto number = [&](const char* label) {
            return std::stoul(details(scene, label).at(0));
        };
        CHECK(Counts{number("chunks"), number("groups"), scene.meshes.size(), number("surfaces"),
                     statistics.vertices, statistics.triangles, number("material table"),
                     scene.textures.size(), scene.lights.size(), details(scene, "skybox").size(),
                     details(scene, "reference").size()} == level.second);
        CHECK((encoded(scene) == read_bytes(path)));
        CHECK(faces_against_their_normals(scene) <= statistics.triangles / 100);

        scene.source = {};
        const Scene afresh = decoded(encoded(scene));
        CHECK(statistics_of(afresh).triangles == statistics.triangles);
        CHECK(area_of(triangles_of(afresh)) == doctest::Approx(area_of(triangles_of(scene))));
    }
}

}  // namespace rigmill::test::iwf_bytes
