#include <numbers>

#include "formats/io.h"
#include "formats/mdl/records.h"
#include "formats/syntax/images/images.h"
#include "lib/anim/deform.h"
#include "lib/anim/sample.h"
#include "lib/scene/axes.h"
#include "lib/scene/faces.h"
#include "lib/scene/hierarchy.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

constexpr float right_angle = std::numbers::pi_v<float> / 2;

struct StudioBuilder {
    StudioBuilder() { out.write(header); }

    template <class Record>
    mdl::Table add(const std::vector<Record>& records) {
        const mdl::Table table{static_cast<int>(records.size()), static_cast<int>(out.size())};
        out.write_array(records);
        return table;
    }

    // Two 2 by 1 textures, the second masked, each in a family of its own.
    void add_textures() {
        header.skin_slots = 1;
        header.skin_families = 2;
        header.skin_table_offset = add<std::int16_t>({0, 1}).offset;
        std::vector<std::uint8_t> pixels(2 + 768, 200);
        pixels[1] = 255;
        const int at = add(pixels).offset;
        header.textures = add<mdl::TextureRecord>(
            {{FixedText<64>::of("plain.bmp"), 0, 2, 1, at},
             {FixedText<64>::of("fence.bmp"), mdl::TextureRecord::masked, 2, 1, at}});
    }

    // Records for two bones. The first moves along x by the runs 10, 20, 20, 20, 20 and -1, -1.
    int add_animation() {
        const int at = add<std::uint16_t>({24, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}).offset;
        add<std::uint8_t>({2, 5, 10, 0, 20, 0, 1, 2, 0xFF, 0xFF});
        return at;
    }

    // A square on the second bone, as a strip or as a fan.
    mdl::BodyModel add_square(const char* name, bool as_fan) {
        const std::vector<std::int16_t> strip{4, 0, 0, 0, 0, 3, 0, 0, 1, 1, 0, 2, 0, 2, 0, 2, 1, 0};
        const std::vector<std::int16_t> fan{-4, 0, 0, 0, 0, 3, 0, 0, 1, 2, 0, 2, 1, 1, 0, 2, 0, 0};
        const int bones = add<std::uint8_t>({1, 1, 1, 1}).offset;
        return {.name = FixedText<64>::of(name),
                .meshes = add<mdl::MeshRecord>({{2, add(as_fan ? fan : strip).offset}}),
                .position_count = 4,
                .position_bones_offset = bones,
                .positions_offset = add<Vec3>({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}).offset,
                .normal_count = 1,
                .normal_bones_offset = bones,
                .normals_offset = add<Vec3>({{0, 0, 1}}).offset};
    }

    void add_model(int group, int animation_offset) {
        header.bones = add<mdl::BoneRecord>(
            {{.name = FixedText<32>::of("bone"), .parent = -1, .scales = {0.5f}},
             {.name = FixedText<32>::of("bone"),
              .defaults = {0, 0, 3, right_angle, 0, right_angle}}});
        header.attachments = add<mdl::Attachment>({{.bone = 1, .origin = {2, 0, 0}}});
        header.sequence_groups = add(std::vector<mdl::SequenceGroup>(2));
        const mdl::Sequence walk{.label = FixedText<32>::of("walk"),
                                 .fps = 10,
                                 .flags = mdl::Sequence::looping,
                                 .frames = 7,
                                 .blends = 1,
                                 .animation_offset = animation_offset,
                                 .group = group};
        mdl::Sequence pinned = walk;
        pinned.motion_type = 1;
        header.sequences = add<mdl::Sequence>({walk, pinned});
        const mdl::Table models =
            add<mdl::BodyModel>({add_square("strip", false), add_square("fan", true), {}});
        header.body_parts = add<mdl::BodyPart>({{FixedText<64>::of("body"), 3, 1, models.offset}});
    }

    std::string finish() {
        out.patch(0, header);
        return out.finish();
    }

    mdl::Header header{{'I', 'D', 'S', 'T'}, 10};
    ByteWriter out;
};

std::string studio_model() {
    StudioBuilder builder;
    builder.add_textures();
    builder.add_model(0, builder.add_animation());
    return builder.finish();
}

Scene mdl_scene(std::string_view bytes, const ReadOptions& options = {}) {
    Diagnostics ignored;
    return decode_scene(bytes, "nowhere/in.mdl", ignored, options);
}

// A triangle in the space of the model. Its second vertex is between a bone that stays at x = 10
// and one that moves along x, and the others are on the one that stays.
std::string xash_model(std::uint32_t flags, std::uint8_t moving_bone = 0) {
    StudioBuilder builder;
    mdl::Header& header = builder.header;
    header.flags = flags;
    header.bones = builder.add<mdl::BoneRecord>(
        {{.parent = -1, .scales = {1}}, {.parent = -1, .defaults = {10}}});
    builder.add<mdl::BonePose>({{{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}},
                                {{{{1, 0, 0, -10}, {0, 1, 0, 0}, {0, 0, 1, 0}}}}});
    builder.add_textures();
    builder.out.patch(static_cast<std::size_t>(header.textures.offset) + 64,
                      mdl::TextureRecord::float_uvs);
    header.sequence_groups = builder.add(std::vector<mdl::SequenceGroup>(1));
    header.sequences = builder.add<mdl::Sequence>(
        {{.fps = 10, .frames = 7, .blends = 1, .animation_offset = builder.add_animation()}});
    const std::vector<std::int16_t> strip{3, 0, 0, 0, 0, 1, 0, 0x3800, 0x4000, 2, 0, 0, 0, 0};
    const int bones = builder.add<std::uint8_t>({1, 1, 1}).offset;
    const mdl::VertexWeights still{{255}, {1, 255, 255, 255}};
    const mdl::BodyModel model{
        .meshes = builder.add<mdl::MeshRecord>({{1, builder.add(strip).offset}}),
        .position_count = 3,
        .position_bones_offset = bones,
        .positions_offset = builder.add<Vec3>({{10, 0, 0}, {5, 0, 0}, {10, 0, 1}}).offset,
        .normal_count = 1,
        .normal_bones_offset = bones,
        .normals_offset = builder.add<Vec3>({{0, 1, 0}}).offset,
        .position_weights_offset =
            builder.add<mdl::VertexWeights>({still, {{204, 51}, {1, moving_bone, 255, 255}}, still})
                .offset};
    header.body_parts =
        builder.add<mdl::BodyPart>({{{}, 1, 1, builder.add<mdl::BodyModel>({model}).offset}});
    return builder.finish();
}

TEST_CASE("a Xash3D model has blended bones and UVs in floats") {
    constexpr std::uint32_t flags = mdl::Header::has_weights | mdl::Header::has_bone_poses;
    const Scene scene = mdl_scene(xash_model(flags));
    const Mesh posed =
        posed_mesh(scene, mesh_instances(scene).at(0), pose_at(scene, scene.clips.at(0), 1));
    CHECK(gap(posed.positions, {{10, 0, 0}, {5 + 0.2f * 20, 0, 0}, {10, 1, 0}}) < 1e-4f);
    CHECK(posed.uv_sets.at(0).values.at(2) == Vec2(0.5f, 2));
    CHECK(contains(error_of([] { mdl_scene(xash_model(mdl::Header::has_weights)); }).message,
                   "Xash3D"));
    CHECK(error_of([] { mdl_scene(xash_model(flags, 2)); }).rule == "bad-index");
}

TEST_CASE("an MDL's vertices follow their bones through run-length coded sequences") {
    const Scene scene = mdl_scene(studio_model());
    CHECK(scene.nodes[1].name == "bone_2");
    // About x and then z: the file's y axis ends up along its z.
    CHECK(gap(positions_at_rest(scene)[3], Vec3(0, 4, 0)) < 1e-5f);
    CHECK(gap(Vec3(rest_pose(scene).world[find_node(scene, "attachment0")][3]), Vec3(0, 3, -2)) <
          1e-5f);

    REQUIRE(scene.clips.size() == 2);
    CHECK(scene.clips[0].playback == Playback::loop);
    CHECK(last_tick(scene.clips[0]) == 6);
    const float expected[] = {5, 10, 10, 10, 10, -0.5f, -0.5f};
    for (int frame = 0; frame < 7; ++frame) {
        CHECK(gap(positions_at(scene, 0, frame / 10.0)[0], Vec3(expected[frame], 3, 0)) < 1e-4f);
        CHECK(gap(positions_at(scene, 1, frame / 10.0)[0], Vec3(0, 3, 0)) < 1e-4f);
    }
}

TEST_CASE("the body number picks an MDL's models, whose strips and fans face their normals") {
    for (const int body : {0, 1}) {
        const Mesh mesh = mdl_scene(studio_model(), {.body = body}).meshes.at(0);
        CHECK(mesh.name == (body == 0 ? "strip" : "fan"));
        REQUIRE(mesh.corners.size() == 6);
        for (const std::size_t first : {0, 3})
            CHECK(gap(area_vector(mesh.positions, std::span(mesh.corners).subspan(first, 3)),
                      mesh.normals.values[0]) < 1e-5f);
        CHECK(mesh.value_at(mesh.uv_sets[0], 2) == Vec2(0, 1));
    }
    CHECK(mdl_scene(studio_model(), {.body = 2}).meshes.empty());
    CHECK(error_of([] { mdl_scene(studio_model(), {.body = 3}); }).rule == "unknown-body");
}

TEST_CASE("an MDL's skin family picks among its embedded textures") {
    CHECK(mdl_scene(studio_model()).meshes[0].face_materials[0] == 0);
    const Scene scene = mdl_scene(studio_model(), {.skin = "fence"});
    CHECK(scene.meshes[0].face_materials[0] == 1);
    CHECK(scene.materials[1].alpha == Material::Alpha::cut_out);
    CHECK(decode_image(scene.textures[1].embedded).pixels ==
          std::vector<Rgba>{{200, 200, 200, 255}, {}});
    CHECK(decode_image(scene.textures[0].embedded).pixels[1][3] == 255);
    CHECK(error_of([] { mdl_scene(studio_model(), {.skin = "2"}); }).rule == "unknown-skin");
}

TEST_CASE("an MDL's companion files are read with it, and name it when opened alone") {
    StudioBuilder textures;
    textures.add_textures();
    StudioBuilder sequences;
    sequences.header.signature[3] = 'Q';
    StudioBuilder main;
    main.add_model(1, sequences.add_animation());

    const TempFolder folder;
    const std::string model = folder.write("Guard.mdl", main.finish());
    Diagnostics diagnostics;
    CHECK(read_scene(model, diagnostics).clips.empty());
    CHECK(std::ranges::count(diagnostics.all(), "missing-file", &Diagnostic::rule) == 2);

    for (const std::string& companion : {folder.write("guardt.mdl", textures.finish()),
                                         folder.write("guard01.MDL", sequences.finish())})
        CHECK(contains(error_of([&] { load(companion); }).message, "of Guard.mdl"));
    CHECK(same_contents(load(model), mdl_scene(studio_model())));
    CHECK(load(model).source.files.size() == 3);
}

TEST_CASE("every prefix of an MDL is refused, and no damage gets past the reader's checks") {
    const std::string bytes = studio_model();
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        const std::vector<char> prefix(bytes.data(), bytes.data() + size);
        CHECK_THROWS_AS(mdl_scene({prefix.data(), size}), Error);
    }
    for (std::size_t at = 4; at < bytes.size(); ++at) {
        std::string damaged = bytes;
        damaged[at] = at % 3 == 0 ? '\xFF' : '\x7F';
        try {
            mdl_scene(damaged, {.limits = {.max_elements = 100'000}});
        } catch (const Error& error) {
            CHECK(error.diagnostic().rule != "invalid-scene");
        }
    }
    CHECK(contains(error_of([&] { mdl_scene("IDST," + std::string(3, 0)); }).rule, "version"));
}

TEST_CASE("Assimp agrees on the poses of real MDL files" * needs_assimp_and_corpus()) {
    for (const std::string name :
         {"alpha_test", "chrome_sphere", "multiple_roots", "TRINITYrage/TRINITYrage"}) {
        CAPTURE(name);
        const Path file = corpus_path("mdl/" + name + ".mdl");
        Scene scene = load(file);
        change_axes(scene, {{2, 1, 0}, {1, 1, -1}});  // Assimp turns the model to face -z.
        const AssimpModel theirs(file);
        REQUIRE(theirs.clip_count() == scene.clips.size());
        const float tolerance = 1e-3f * model_size(scene);
        CHECK(signed_volume_of(triangles_of(scene)) ==
              doctest::Approx(signed_volume_of(theirs.triangles_at_rest())).epsilon(1e-3));
        for (Index clip = 0; clip < count_of(scene.clips); clip += 7) {
            const double seconds =
                std::floor(last_tick(scene.clips[clip]) / 2) / scene.clips[clip].ticks_per_second;
            CHECK(set_gap(positions_at(scene, clip, seconds),
                          corners_of(theirs.triangles_at(clip, seconds))) < tolerance);
        }
    }
}

}  // namespace
}  // namespace rigmill::test
