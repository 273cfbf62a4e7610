#include <nlohmann/json.hpp>

#include "formats/gltf/container.h"
#include "formats/io.h"
#include "lib/anim/sample.h"
#include "lib/scene/axes.h"
#include "tests/formats/gltf/gltf_file.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

GltfFile file_with_extensions() {
    GltfFile file;
    file.json.merge_patch(Json::parse(R"({
        "asset": {"copyright": "mine"}, "extras": {"top": 1},
        "nodes": [{"mesh": 0, "extras": {"health": 3}, "extensions": {"ACME_physics": {}}}],
        "images": [{"uri": "data:image/png;base64,AAEC"}],
        "samplers": [{"magFilter": 9728}], "textures": [{"source": 0, "sampler": 0}],
        "materials": [{"pbrMetallicRoughness": {"metallicFactor": 0.75},
                       "extensions": {"KHR_materials_sheen": {"sheenColorTexture": {"index": 0}}}}],
        "extensionsUsed": ["KHR_materials_sheen", "ACME_physics"],
        "extensionsRequired": ["KHR_materials_sheen"]})"));
    file.primitive()["material"] = 0;
    return file;
}

GltfFile file_with_everything() {
    GltfFile file = file_with_extensions();
    file.json["nodes"][0]["skin"] = 0;
    file.json["skins"][0]["joints"] = {0};
    file.primitive()["attributes"]["JOINTS_0"] =
        file.numbers(5121, "VEC4", 3, std::vector<std::uint8_t>(12));
    file.primitive()["attributes"]["WEIGHTS_0"] =
        file.floats("VEC4", 3, std::vector<float>(12, 0.25f));
    file.primitive()["indices"] = file.numbers<std::uint8_t>(5121, "SCALAR", 3, {2, 1, 0});
    file.primitive()["targets"][0]["POSITION"] = 0;
    file.animate("weights", "CUBICSPLINE", {0, 1}, file.floats("SCALAR", 6, {0, 0, 0, 0, 1, 0}));
    return file;
}

}  // namespace

TEST_CASE("accessors may be normalised, strided, sparse or without data") {
    GltfFile file;
    Json& attributes = file.primitive()["attributes"];
    attributes["NORMAL"] = file.numbers<std::int8_t>(
        5120, "VEC3", 3, {0, 0, 127, 9, 0, -128, 0, 9, 127, 0, 0, 9}, true);
    file.json["bufferViews"].back()["byteStride"] = 4;
    attributes["TEXCOORD_0"] =
        file.numbers<std::uint16_t>(5123, "VEC2", 3, {0, 65535, 13107, 0, 0, 0}, true);
    attributes["TEXCOORD_1"] = file.numbers<std::int16_t>(5122, "VEC2", 3, {-7, 8, 0, 0, 0, 0});
    attributes["COLOR_0"] =
        file.numbers<std::uint8_t>(5121, "VEC3", 3, {255, 51, 0, 0, 0, 0, 0, 0, 0}, true);
    const Json sparse{
        {"count", 1},
        {"indices", {{"bufferView", file.view<std::uint8_t>({2})}, {"componentType", 5121}}},
        {"values", {{"bufferView", file.view<float>({0, 0, 4})}}}};
    file.primitive()["targets"][0]["POSITION"] = file.accessor(
        {{"componentType", 5126}, {"type", "VEC3"}, {"count", 3}, {"sparse", sparse}});

    const Mesh mesh = file.scene().meshes.at(0);
    CHECK(mesh.normals.values == std::vector<Vec3>{{0, 0, 1}, {0, -1, 0}, {1, 0, 0}});
    CHECK(mesh.uv_sets[0].values == std::vector<Vec2>{{0, 1}, {0.2f, 0}, {0, 0}});
    CHECK(mesh.uv_sets[1].values[0] == Vec2(-7, 8));
    CHECK(gap(Vec3(mesh.colours.values[0]), {1, 0.48453f, 0}) < 1e-5f);
    CHECK(mesh.targets.at(0).positions == std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 1, 4}});
}

TEST_CASE("strips, fans and loops become faces") {
    const std::vector<std::vector<Index>> corners_by_mode{
        {0, 1, 2, 3}, {0, 1, 2, 3},       {0, 1, 1, 2, 2, 3, 3, 0}, {0, 1, 1, 2, 2, 3},
        {0, 1, 2},    {0, 1, 2, 1, 3, 2}, {0, 1, 2, 0, 2, 3}};
    GltfFile file;
    file.primitive()["attributes"]["POSITION"] = file.floats("VEC3", 4, std::vector<float>(12));
    for (std::size_t mode = 0; mode < corners_by_mode.size(); ++mode) {
        file.primitive()["mode"] = mode;
        CHECK(file.scene().meshes[0].corners == corners_by_mode[mode]);
    }
}

TEST_CASE("primitives share vertices, and fill in the attributes that only some have") {
    GltfFile file;
    Json& primitives = file.json["meshes"][0]["primitives"];
    primitives[1] = primitives[0];
    CHECK(file.scene().meshes[0].positions.size() == 3);
    CHECK(file.scene().meshes[0].smoothing_groups == std::vector<Index>{0, 0});

    primitives[1]["attributes"].update({{"NORMAL", 0}, {"COLOR_0", 0}, {"_HEAT", 0}});
    const Scene scene = file.scene();
    CHECK(scene.meshes[0].normals.values[0] == Vec3(0, 0, 1));
    CHECK(scene.meshes[0].colours.values[0] == Vec4(1));
    CHECK(scene.meshes[0].colours.values[4] == Vec4(1, 0, 0, 1));
    CHECK(scene.source.unmodelled == std::vector<std::string>{"the names of custom attributes"});
}

TEST_CASE("steps hold and splines are followed") {
    GltfFile file;
    file.animate("scale", "STEP", {0, 1.0f / 30, 2},
                 file.floats("VEC3", 3, {1, 1, 1, 2, 2, 2, 3, 3, 3}));
    // x = t^3 for two seconds.
    file.animate("translation", "CUBICSPLINE", {0, 2},
                 file.floats("VEC3", 6, {0, 0, 0, 0, 0, 0, 0, 0, 0, 12, 0, 0, 8, 0, 0, 0, 0, 0}));
    const Clip clip = file.scene().clips.at(0);
    const Track& track = clip.tracks.at(0);
    REQUIRE(clip.ticks_per_second == 4800);
    CHECK(sample(track.scale, 159) == Vec3(1));
    CHECK(sample(track.scale, 160) == Vec3(2));
    CHECK(sample(track.scale, 9599) == Vec3(2));
    for (int step = 0; step <= 200; ++step) {
        const double t = step / 100.0;
        CHECK(std::abs(sample(track.translation, t * 4800).x - t * t * t) < 0.009);
    }
}

TEST_CASE("morph weights at rest hold, and a node that morphs a shared mesh gets its own") {
    GltfFile file;
    file.primitive()["targets"][0]["POSITION"] = 0;
    file.json["meshes"][0]["weights"] = {0.5};
    file.json["nodes"][1]["mesh"] = 0;
    file.animate("weights", "LINEAR", {0, 1}, file.floats("SCALAR", 2, {0, 1}));
    const Scene scene = file.scene();
    CHECK(positions_at_rest(scene)[1].x == 1.5f);
    CHECK(positions_at(scene, 0, 0)[1].x == 1);
    CHECK(positions_at(scene, 0, 1)[1].x == 2);
    CHECK(positions_at(scene, 0, 1)[4].x == 1.5f);
}

TEST_CASE("parents may follow their children, and only the default scene is drawn") {
    GltfFile file;
    file.json.merge_patch(Json::parse(R"({"scene": 1, "scenes": [{"nodes": [2]}, {"nodes": [1]}],
        "nodes": [{"mesh": 0}, {"children": [0], "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 5,6,7,1]},
                  {"mesh": 0}]})"));
    CHECK(positions_at_rest(file.scene()) == std::vector<Vec3>{{5, 6, 7}, {6, 6, 7}, {5, 7, 7}});
}

TEST_CASE("specular-glossiness materials are read") {
    GltfFile file;
    file.json["materials"][0]["extensions"]["KHR_materials_pbrSpecularGlossiness"] = {
        {"diffuseFactor", {1, 0, 0, 1}}, {"glossinessFactor", 0.5}};
    const Material material = file.scene().materials.at(0);
    CHECK(material.diffuse == Vec4(1, 0, 0, 1));
    CHECK(material.shininess == 30);
}

TEST_CASE("buffers may be data URIs or files in any letter case, and the JSON may have a mark") {
    const TempFolder folder;
    GltfFile file;
    folder.write("My Data.BIN", file.data);
    file.json["buffers"] = {
        {{"uri", "data:application/octet-stream;base64,AgEA"}, {"byteLength", 3}},
        {{"uri", "my%20data.bin"}, {"byteLength", 36}}};
    file.json["bufferViews"] = {{{"buffer", 1}, {"byteLength", 36}},
                                {{"buffer", 0}, {"byteLength", 3}}};
    file.primitive()["indices"] = file.accessor(
        {{"bufferView", 1}, {"componentType", 5121}, {"type", "SCALAR"}, {"count", 3}});
    const Scene scene = load(folder.write("model.gltf", "\xEF\xBB\xBF" + file.json.dump()));
    CHECK(scene.meshes.at(0).corners == std::vector<Index>{2, 1, 0});
    CHECK(scene.source.files.size() == 2);
    CHECK(round_trip(scene, "joined.glb").meshes == scene.meshes);

    file.json["buffers"][1]["uri"] = "other.bin";
    CHECK(error_of([&] { load(folder.write("model.gltf", file.json.dump())); }).rule ==
          "missing-file");
}

TEST_CASE("an unedited .glb comes back byte for byte, unknown chunks included") {
    const std::string bytes = file_with_everything().glb({"\4\0\0\0ACMEdata", 12});
    Diagnostics reading;
    Diagnostics writing;
    CHECK(encode_scene(decode_scene(bytes, "in.glb", reading), "out.glb", writing)[0].bytes ==
          bytes);
    CHECK(writing.all().empty());
}

TEST_CASE("an edited file keeps its materials and extras, and the rest is reported") {
    const GltfFile file = file_with_extensions();
    Scene scene = file.scene();
    scale_scene(scene, 2);
    Diagnostics diagnostics;
    Json json = json_of(scene, diagnostics);
    for (const char* member : {"materials", "textures", "samplers", "extras", "extensionsRequired"})
        CHECK(json[member] == file.json[member]);
    CHECK(json["nodes"][0]["extras"]["health"] == 3);
    CHECK(json["asset"]["copyright"] == "mine");
    REQUIRE(diagnostics.all().size() == 2);
    CHECK(contains(diagnostics.all()[0].message, "dropped the extension ACME_physics:"));
    CHECK(diagnostics.all()[1].rule == "bad-texture");

    scene.materials[0].two_sided = true;
    Diagnostics after_edit;
    CHECK(json_of(scene, after_edit)["materials"][0]["doubleSided"] == true);
    CHECK(contains(after_edit.all().at(0).message,
                   "nearest-texel filtering, the extension ACME_physics, the extension "
                   "KHR_materials_sheen"));
}

TEST_CASE("a broken file is refused with the place and the cause") {
    const auto refusal = [](const char* pointer, const Json& value) {
        GltfFile file = file_with_everything();
        file.json[Json::json_pointer(pointer)] = value;
        return error_of([&] { file.scene(); });
    };
    CHECK(refusal("/nodes/0/mesh", 7).message ==
          "/nodes/0/mesh is 7, but there are only 1 to choose from");
    CHECK(refusal("/nodes/0/name", 7).message == "/nodes/0/name is not a string");
    CHECK(refusal("/accessors/0/count", nullptr).message == "/accessors/0/count is missing");
    CHECK(refusal("/accessors/0/count", 1e9).message ==
          "/accessors/0 reaches past the end of its buffer view");
    CHECK(
        refusal("/accessors/0", {{"componentType", 5126}, {"type", "VEC3"}, {"count", 1e9}}).rule ==
        "limit");
    CHECK(refusal("/nodes/0/children", {0}).rule == "cyclic-hierarchy");
    CHECK(refusal("/asset/version", "1.0").rule == "unsupported-version");
    CHECK(refusal("/extensionsRequired/0", "KHR_draco_mesh_compression").rule ==
          "unsupported-extension");

    Diagnostics ignored;
    CHECK(error_of([&] { decode_scene("{,}", "a.gltf", ignored); }).rule == "syntax");
    CHECK(error_of([&] { decode_scene(std::string(100'000, '['), "a.gltf", ignored); }).rule ==
          "limit");
}

TEST_CASE("every prefix of a .glb is refused") {
    const std::string bytes = file_with_everything().glb();
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        const std::vector<char> prefix(bytes.data(), bytes.data() + size);
        Diagnostics ignored;
        CHECK_THROWS_AS(decode_scene({prefix.data(), size}, "cut.glb", ignored), Error);
    }
}

TEST_CASE("any one wrong JSON value gives an Error or a scene that can be written") {
    const GltfFile sound = file_with_everything();
    const Json leaves = sound.json.flatten();
    std::size_t refused = 0;
    for (const auto& leaf : leaves.items()) {
        for (const Json& wrong :
             {Json(), Json(0), Json(2), Json(-1), Json(1e12), Json("x"), Json::array()}) {
            GltfFile file = sound;
            file.json[Json::json_pointer(leaf.key())] = wrong;
            try {
                Scene scene = file.scene();
                Diagnostics ignored;
                encode_scene(scene, "same.glb", ignored);
                scale_scene(scene, 2);
                encode_scene(scene, "edited.glb", ignored);
            } catch (const Error& error) {
                CHECK(error.diagnostic().rule != "invalid-scene");
                ++refused;
            }
        }
    }
    CHECK(refused > leaves.size());
}

}  // namespace rigmill::test
