#include <cmath>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "lib/anim/deform.h"
#include "lib/compare/compare.h"
#include "tests/formats/gltf/gltf_file.h"
#include "tests/support/assimp_oracle.h"
#include "tests/support/conversions.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::compact_gltf {
namespace {

struct Compacted : Converted {
    Json json;

    explicit Compacted(const Scene& source) {
        bytes = encode_scene(source, "out.glb", diagnostics, {.compact = true})[0].bytes;
        scene = read_as("glb", bytes).scene;
        json = Json::parse(gltf::split_glb(bytes).json);
    }

    const Json& accessor(const char* name, int target = -1) const {
        const Json& primitive = json.at("meshes").at(0).at("primitives").at(0);
        const Json& owner =
            target < 0 ? primitive.at("attributes") : primitive.at("targets").at(target);
        return json.at("accessors").at(owner.at(name).get<int>());
    }

    int bits_of(const char* name, int target = -1) const {
        const int type = accessor(name, target).at("componentType");
        return type <= 5121 ? 8 : type <= 5123 ? 16 : 32;
    }

    /// The number after `words` in a note, raised by what two digits may have cut off.
    float reported(std::string_view words) const {
        for (const Diagnostic& note : diagnostics.all())
            if (const std::size_t at = note.message.find(words); at != std::string::npos)
                return 1.05f * std::stof(note.message.substr(at + words.size()));
        return 0;
    }
};

// 90 vertices in 30 loose triangles, away from the origin. The first normal lies on an axis.
Scene shards(std::uint64_t seed) {
    Random random(seed);
    Mesh mesh{.name = "shards", .face_sizes = std::vector<Index>(30, 3), .uv_sets = {{}}};
    for (Index i = 0; i < 90; ++i) {
        mesh.corners.push_back(append(mesh.positions, random_vector(random, 90, 110)));
        mesh.normals.values.push_back(i == 0 ? Vec3(1, 0, 0)
                                             : normalize(random_vector(random, -1, 1)));
        mesh.uv_sets[0].values.emplace_back(random_vector(random, 0, 1));
    }
    return {.nodes = {{.name = "prop", .rest = Srt{.scale = Vec3(3)}, .meshes = {0}}},
            .meshes = {mesh}};
}

// In its second target the normals point the other way.
Scene turning_shards(float last_weight) {
    Scene scene = shards(1);
    Mesh& mesh = scene.meshes[0];
    mesh.targets = {{"front", shards(2).meshes[0].positions, mesh.normals.values},
                    {"back", mesh.positions, mesh.normals.values}};
    for (Vec3& position : mesh.targets[1].positions) position = -position;
    for (Vec3& normal : mesh.targets[1].normals) normal = -normal;
    scene.clips = {{.morph_tracks = {{0, {{0, {{0, 1}}}, {1, {{1, last_weight}}}}}}}};
    return scene;
}

float widest_angle(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
    REQUIRE(a.size() == b.size());
    float widest = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
        widest = std::max(widest, std::atan2(length(cross(a[i], b[i])), dot(a[i], b[i])));
    return glm::degrees(widest);
}

}  // namespace

TEST_CASE("--compact keeps floats where fewer bits would not serve") {
    Scene scene = shards(1);
    Mesh& mesh = scene.meshes[0];
    mesh.uv_sets[0].values[0] = {8, 8};
    mesh.positions[0].x = 1e6f;  // On a grid that reached it, the other triangles would collapse.
    const Compacted wide(scene);
    CHECK(wide.scene.meshes.at(0).positions == mesh.positions);
    CHECK(wide.scene.meshes[0].uv_sets == mesh.uv_sets);
    CHECK(wide.scene.nodes.size() == 1);

    const Compacted blend(turning_shards(0.5f));
    CHECK(blend.bits_of("NORMAL", 0) == 8);
    CHECK(blend.bits_of("NORMAL", 1) == 32);
}

TEST_CASE("--compact rounds a rigid mesh by what it reports, and leaves its node alone") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const Scene scene = shards(seed);
        const Compacted out(scene);
        CHECK(out.bits_of("POSITION") == 16);
        CHECK(out.bits_of("NORMAL") == 8);
        CHECK(out.bits_of("TEXCOORD_0") == 16);
        CHECK(out.json.at("extensionsRequired") == Json{"KHR_mesh_quantization"});
        CHECK(out.scene.nodes.at(0).rest == scene.nodes[0].rest);

        const float moved = gap(positions_at_rest(out.scene), positions_at_rest(scene));
        CHECK(moved == doctest::Approx(out.reported("positions by up to ")).epsilon(0.15).scale(0));
        CHECK(moved < 2e-5f * model_size(scene));
        const float turned =
            widest_angle(out.scene.meshes[0].normals.values, scene.meshes[0].normals.values);
        CHECK(turned <= out.reported("normals by up to "));
        CHECK(turned < 0.4f);
    }
}

TEST_CASE("--compact keeps vertex frames whose normals turn right round") {
    const Scene scene = turning_shards(1);
    const Compacted out(scene);
    CHECK(out.bits_of("POSITION", 1) == 16);
    CHECK(out.bits_of("NORMAL", 0) == 8);
    CHECK(out.bits_of("NORMAL", 1) == 16);
    const std::vector<Vec3>& normals = out.scene.meshes.at(0).targets.at(1).normals;
    CHECK(widest_angle(normals, scene.meshes[0].targets[1].normals) < 0.5f);
    CHECK(length(normals[0]) == doctest::Approx(1));
    for (const double time : {0.0, 0.01, 1.0})
        CHECK(gap(positions_at(out.scene, 0, time), positions_at(scene, 0, time)) <=
              out.reported("positions by up to "));
}

TEST_CASE("--compact stores only the vertices that a small blend shape moves") {
    Scene scene = shards(1);
    Mesh& mesh = scene.meshes[0];
    mesh.targets = {{"blink", mesh.positions}};
    mesh.targets[0].positions[7].y -= 4;
    scene.clips = {{.morph_tracks = {{0, {{0, {{0, 0.25f}}}}}}}};
    const Compacted out(scene);
    CHECK(out.accessor("POSITION", 0).at("sparse").at("count") == 1);
    CHECK(gap(positions_at(out.scene, 0, 0), positions_at(scene, 0, 0)) < 2e-3f);
}

TEST_CASE("--compact joins equal vertices") {
    const Scene strip = triangle_strip(20);
    const Compacted out(strip);
    CHECK(out.accessor("POSITION").at("count") == 22);
    CHECK(set_gap(positions_at_rest(out.scene), positions_at_rest(strip)) == 0);
}

TEST_CASE("--compact moves a skin by no more than it reports, and keeps its bind pose") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const Scene rig = random_rig(seed, {.clips = 2, .matrix_keys = seed % 2 == 1});
        const Compacted out(rig);
        CHECK(out.bits_of("POSITION") == 32);
        CHECK(out.bits_of("WEIGHTS_0") <= 16);
        CHECK(out.scene.meshes.at(0).bones.at(0).inverse_bind ==
              written_as("glb", rig).scene.meshes.at(0).bones.at(0).inverse_bind);
        const float bound = out.reported("moves the model by up to ") +
                            out.reported("weights by up to ") * model_size(rig);
        CHECK(bound < 1e-3f * model_size(rig));
        for (const double time : {0.0, 0.3, 0.5})
            CHECK(set_gap(positions_at(out.scene, 1, time), positions_at(rig, 1, time)) <= bound);
    }
}

TEST_CASE("--compact rewrites a glTF file, and a second time moves nothing further") {
    const Converted plain = written_as("glb", shards(1));
    const Compacted once(plain.scene);
    CHECK(once.bytes.size() < plain.bytes.size());
    CHECK(compare_scenes(plain.scene, once.scene).alike());
    CHECK(written_as("glb", once.scene).bytes == once.bytes);

    const Compacted twice(once.scene);
    CHECK(twice.scene.nodes == once.scene.nodes);
    CHECK(twice.scene.meshes.at(0).positions == once.scene.meshes.at(0).positions);
}

TEST_CASE("compact is a key of manifests, and a build notices it") {
    const TempFolder folder;
    folder.write("in.glb", written_as("glb", shards(1)).bytes);
    const auto build_with = [&](const std::string& options) {
        const std::string manifest = folder.write(
            "rigmill.json",
            R"({"version": 1, "jobs": [{"inputs": "in.glb", "outputs": "out.glb", "options": )" +
                options + "}]}");
        REQUIRE(run({"build", manifest}).code == 0);
        return read_bytes(folder.path() / "out.glb");
    };
    CHECK_FALSE(contains(build_with("{}"), "KHR_mesh_quantization"));
    CHECK(contains(build_with(R"({"compact": true})"), "KHR_mesh_quantization"));
}

TEST_CASE("--compact brings an MD2 character under 1.5 MB" * needs_corpus()) {
    const Scene sydney = load(corpus_path("md2/sydney/sydney.md2"));
    const Compacted out(sydney);
    CHECK(out.bytes.size() < 1'500'000);
    CHECK(out.reported("normals by up to ") < 3.2f);
    CHECK(compare_scenes(sydney, out.scene).worst.distance < 1e-4f * model_size(sydney));
}

}  // namespace rigmill::test::compact_gltf
