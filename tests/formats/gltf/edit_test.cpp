#include <cstdint>

#include "lib/compare/compare.h"
#include "lib/scene/axes.h"
#include "tests/formats/gltf/gltf_file.h"
#include "tests/support/conversions.h"
#include "tests/support/gltf_validator.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

// With a name on everything that can have one, and data in forms that a scene does not keep.
GltfFile file_by_an_artist() {
    GltfFile file;
    file.json["accessors"][0].update({{"name", "corners"}, {"min", {0, 0, 0}}, {"max", {1, 1, 0}}});
    file.json["bufferViews"][0]["name"] = "geometry";
    Json& attributes = file.primitive()["attributes"];
    attributes["COLOR_0"] = file.floats("VEC3", 3, std::vector<float>(9, 1));
    attributes["COLOR_1"] = file.numbers<std::uint8_t>(
        5121, "VEC3", 3, {255, 0, 0, 9, 0, 51, 0, 9, 0, 0, 255, 9}, true);
    file.json["bufferViews"].back()["byteStride"] = 4;
    attributes["_HEAT"] = file.floats("SCALAR", 3, {1, 2, 3});
    attributes["JOINTS_0"] = file.numbers(5121, "VEC4", 3, std::vector<std::uint8_t>(12));
    attributes["WEIGHTS_0"] = file.floats("VEC4", 3, {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0});
    file.animate("translation", "CUBICSPLINE", {0, 1},
                 file.floats("VEC3", 6, {0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0}));
    file.json["accessors"].back().update({{"name", "times"}, {"min", {0}}, {"max", {1}}});
    file.json["buffers"][0]["name"] = "data";
    file.json.merge_patch(Json::parse(R"({
        "scenes": [{"name": "Stage", "nodes": [0, 1]}],
        "nodes": [{"name": "hip", "camera": 0}, {"name": "body", "mesh": 0, "skin": 0}],
        "skins": [{"name": "Armature", "joints": [0], "skeleton": 0}],
        "cameras": [{"type": "orthographic",
                     "orthographic": {"xmag": 2, "ymag": 1, "znear": 1, "zfar": 9}}]})"));
    return file;
}

const Json& accessor_for(const Json& json, const char* attribute) {
    const Json& attributes = json.at("meshes").at(0).at("primitives").at(0).at("attributes");
    return json.at("accessors").at(attributes.at(attribute).get<std::size_t>());
}

}  // namespace

TEST_CASE("an edit elsewhere leaves meshes, splines and cameras as the file had them") {
    const GltfFile file = file_by_an_artist();
    const Scene scene = with_node_in_front(file.scene(), "marker");
    Diagnostics diagnostics;
    const Json json = json_of(scene, diagnostics);
    CHECK(diagnostics.all().empty());
    CHECK(accessor_for(json, "COLOR_1").at("componentType") == 5121);
    CHECK(json.at("animations").at(0).at("samplers").at(0).at("interpolation") == "CUBICSPLINE");
    CHECK(json.at("cameras") == file.json.at("cameras"));
    CHECK(json.at("skins").at(0).at("skeleton") == 1);

    const Scene copy = written_as("glb", scene).scene;
    CHECK(copy.meshes == scene.meshes);
    CHECK(copy.clips.at(0).tracks == scene.clips[0].tracks);
}

TEST_CASE("what is written anew keeps its names") {
    Scene scene = file_by_an_artist().scene();
    scale_scene(scene, 2);
    Diagnostics diagnostics;
    const Json json = json_of(scene, diagnostics);
    CHECK(json.at("scenes").at(0).at("name") == "Stage");
    CHECK(json.at("skins").at(0).at("name") == "Armature");
    CHECK(json.at("buffers").at(0).at("name") == "data");
    CHECK(accessor_for(json, "POSITION").at("name") == "corners");
    CHECK(accessor_for(json, "COLOR_1").at("type") == "VEC3");
    CHECK(accessor_for(json, "_HEAT").at("type") == "SCALAR");
    REQUIRE(diagnostics.all().size() == 1);
    CHECK(contains(diagnostics.all()[0].message, "dropped orthographic projection:"));
    CHECK(compare_scenes(scene, written_as("glb", scene).scene).alike());

    scene.clips.clear();
    CHECK(written_as("glb", scene).says("dropped some names of accessors"));
}

TEST_CASE("a changed material keeps its texture's sampler") {
    GltfFile file;
    file.json.merge_patch(Json::parse(R"({
        "images": [{"name": "Brick wall", "uri": "wall.png"}],
        "samplers": [{"minFilter": 9984}], "textures": [{"source": 0, "sampler": 0}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]})"));
    file.primitive()["material"] = 0;
    Scene scene = file.scene();
    scene.materials[0].two_sided = true;
    Diagnostics ignored;
    const Json json = Json::parse(encode_scene(scene, "out.gltf", ignored).at(0).bytes);
    CHECK(
        json.at("materials").at(0).at("pbrMetallicRoughness").at("baseColorTexture").at("index") ==
        0);
    CHECK(json.at("samplers") == file.json.at("samplers"));
    CHECK(json.at("images").at(0).at("name") == "Brick wall");
}

TEST_CASE("the validator accepts copied and rewritten parts" * needs_validator()) {
    const TempFolder folder;
    Scene scene = with_node_in_front(file_by_an_artist().scene(), "marker");
    folder.write("copied.glb", written_as("glb", scene).bytes);
    scale_scene(scene, 2);
    folder.write("rewritten.glb", written_as("glb", scene).bytes);
    check_with_validator(folder.path(), 2);
}

}  // namespace rigmill::test
