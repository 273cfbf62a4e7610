#include "lib/scene/look.h"

#include "formats/common/textures/load.h"
#include "formats/io.h"
#include "formats/syntax/images/images.h"
#include "lib/core/random.h"
#include "lib/image/colour_space.h"
#include "tests/support/plates.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

using MapRole = TextureMap::Role;

struct LookFolder : PlateFolder {
    std::string said;

    /// The output, read again.
    Scene convert(const std::string& input, std::string_view output,
                  std::vector<std::string> flags = {}) {
        flags.insert(flags.begin(), {"convert", input, "-o", *this / output});
        const RunResult result = run(flags);
        REQUIRE_MESSAGE(result.code == 0, result.err);
        said = result.err;
        return load(path() / output);
    }

    /// The file's text without blanks.
    std::string text_of(std::string_view name) const {
        return replaced_all(replaced_all(read_bytes(path() / name), " ", ""), "\n", "");
    }

    /// The first pixel of the left half and of the right half of the picture.
    std::pair<Rgba, Rgba> preview(const std::string& input) const {
        REQUIRE(run({"preview", input, "-o", *this / "shot.png", "--backend", "cpu", "--time", "0",
                     "--size", "64x64", "--view", "0,0", "--background", "0000ff"})
                    .code == 0);
        const Image image = decode_image(read_bytes(path() / "shot.png"));
        return {image.at(22, 32), image.at(42, 32)};
    }
};

Image image_in(const Scene& scene, MapRole role) {
    Diagnostics ignored;
    const TextureMap* map = scene.materials.at(0).map(role);
    REQUIRE(map != nullptr);
    return load_texture(scene.textures[map->texture], ignored).value();
}

std::string pbr(std::string_view members) {
    return R"("pbrMetallicRoughness": {"metallicFactor": 0, )" + std::string(members) + "}";
}

const std::string red_base = pbr(R"("baseColorTexture": {"index": 0})");
const std::string leaf_base = pbr(R"("baseColorTexture": {"index": 1})");

}  // namespace

TEST_CASE("colours and roughness convert by the published formulas, and back") {
    CHECK(gap(converted(Vec3(0.5f, 0.25f, 0.1f), to_linear), {0.2140f, 0.0509f, 0.0100f}) < 1e-4f);
    CHECK(converted(Vec4(0, 1, 0, 0.5f), to_linear) == Vec4(0, 1, 0, 0.5f));
    CHECK(roughness_of(30) == 0.5f);
    Random random(1);
    for (int i = 0; i < 200; ++i) {
        const float value = random.between(0.05f, 1.0f);
        CHECK(std::abs(to_display(to_linear(value)) - value) < 2e-7f);
        CHECK(std::abs(roughness_of(shininess_of(value)) - value) < 1e-6f);
    }
}

TEST_CASE("a light's colour is linear in glTF") {
    const TempFolder folder;
    const Scene scene{.nodes = {{}}, .lights = {{.node = 0, .colour = {1, 0.5f, 0}}}};
    Diagnostics ignored;
    write_scene(scene, folder.path() / "a.glb", ignored);
    CHECK(load(folder.path() / "a.glb", {.raw_colours = true}).lights[0].colour.g ==
          doctest::Approx(0.21404));
    CHECK(load(folder.path() / "a.glb").lights[0].colour.g == doctest::Approx(0.5));
}

TEST_CASE("a guess about alpha is a warning that --alpha settles, and none within a format") {
    LookFolder folder;
    for (const std::string& input : {folder.x("soft", x_material("1;1;1;1", "glass.png")),
                                     folder.x("zero", x_material("1;1;1;0", "red.png")),
                                     folder.obj("scan", "Kd 1 1 1\nTr 1")}) {
        const Material guessed = folder.convert(input, "a.glb").materials[0];
        CHECK(guessed.alpha == Material::Alpha::opaque);
        CHECK(guessed.diffuse.a == 1);
        CHECK(contains(folder.said, "--alpha"));
        const Material told =
            folder.convert(input, "a.glb", {"--alpha", "blend", "--strict"}).materials[0];
        CHECK(told.alpha == Material::Alpha::blend);
        CHECK(told.diffuse.a == load(path_from_utf8(input)).materials[0].diffuse.a);
    }
    CHECK(folder.convert(folder / "zero.x", "b.x", {"--strict"}).materials[0].diffuse.a == 0);
    folder.convert(folder / "zero.x", "a.glb", {"--alpha", "pain=mask"});
    CHECK(contains(folder.said, "the model has paint"));
    CHECK(run({"convert", folder / "zero.x", "-o", folder / "a.glb", "--alpha", "glass"}).code ==
          2);
}

TEST_CASE("an alpha channel that was never filled in does not hide a see-through surface") {
    LookFolder folder;
    folder.write("blank.png", encode_png(Image(4, 4, {9, 9, 9, 0})));
    const Scene scene =
        folder.convert(folder.x("a", x_material("1;1;1;0.5", "blank.png")), "a.glb");
    CHECK(scene.materials[0].diffuse.a == 0.5f);
    CHECK(image_in(scene, MapRole::diffuse).pixels[0] == Rgba{9, 9, 9, 255});
}

TEST_CASE("a colour key leaves no fringe, and an opacity map reaches formats that have none") {
    LookFolder folder;
    folder.write("keyed.png", encode_png(halves({200, 0, 0, 255}, {255, 0, 255, 255})));
    const Image cut = halves({200, 0, 0, 255}, {200, 0, 0, 0});
    const std::string keyed = folder.x("keyed", x_material("1;1;1;1", "keyed.png"));
    const std::string masked = folder.obj("masked", "Kd 1 1 1\nmap_Kd red.png\nmap_d mask.png");
    for (const char* output : {"a.glb", "a.x", "a.md3"}) {
        CHECK(image_in(folder.convert(keyed, output, {"--color-key", "ff00ff"}),
                       MapRole::diffuse) == cut);
        CHECK(image_in(folder.convert(masked, output), MapRole::diffuse) == cut);
    }
}

TEST_CASE("a cut-out stays one by way of each format with textures") {
    LookFolder folder;
    const std::string leaf = folder.gltf("leaf", leaf_base + R"(, "alphaMode": "MASK")");
    for (const char* middle : {"a.x", "a.obj", "a.3ds", "a.md3"}) {
        folder.convert(leaf, middle);
        CHECK(folder.convert(folder / middle, "b.glb").materials[0].alpha ==
              Material::Alpha::cut_out);
    }
    REQUIRE(run({"tree", "--preset", "shrub", "-o", folder / "bush.x"}).code == 0);
    const Scene bush = folder.convert(folder / "bush.x", "bush.glb");
    CHECK(bush.materials.at(0).alpha == Material::Alpha::opaque);
    CHECK(bush.materials.at(1).alpha == Material::Alpha::cut_out);
}

TEST_CASE("MTL's physical values and normal maps reach glTF, and come back") {
    LookFolder folder;
    const Scene metal = folder.convert(folder.obj("a", "Kd 1 1 1\nPr 0.25\nPm 1\nmap_Pr mask.png"),
                                       "a.gltf", {"--strict"});
    CHECK(contains(folder.text_of("a.gltf"), R"("metallicFactor":1,"roughnessFactor":0.25)"));
    CHECK(image_in(metal, MapRole::metallic_roughness) ==
          halves({255, 255, 255, 255}, {255, 0, 255, 255}));
    folder.convert(folder / "a.gltf", "b.obj");
    CHECK(contains(folder.text_of("b.mtl"), "Pr0.25Pm1"));

    const Scene bumpy = folder.convert(folder.obj("b", "Kd 1 1 1\nmap_Bump -bm 1.0 normal.png"),
                                       "b.glb", {"--strict"});
    CHECK(image_in(bumpy, MapRole::normal).pixels[0] == Rgba{128, 128, 255, 255});
    CHECK(folder.convert(folder.obj("c", "Kd 1 1 1\nbump mask.png"), "c.glb")
              .materials[0]
              .maps.empty());
    CHECK(contains(folder.said, "height"));
}

TEST_CASE(".X names maps in effects and in other programs' objects, and keeps them there") {
    LookFolder folder;
    const std::string input = folder.x("a", x_material("0.5;1;1;1", "red.png*glint.sph") + R"(
        EmissiveTextureFileName {"mask.png";}
        EffectInstance {"a.fx"; EffectParamString {"g_NormalMap"; "normal.png";}
            EffectParamString {"DiffuseTexture"; "leaf.png";} EffectParamString {"Technique"; "base";}})");
    const Scene scene = folder.convert(input, "a.glb");
    CHECK(contains(folder.said, "sphere maps"));
    CHECK(scene.materials[0].maps.size() == 3);
    CHECK(image_in(scene, MapRole::diffuse).pixels[0] == Rgba{200, 0, 0, 255});
    CHECK(image_in(scene, MapRole::normal).pixels[0] == Rgba{128, 128, 255, 255});
    CHECK(scene.materials[0].emissive == Vec3(1));

    folder.convert(input, "b.x", {"--untinted", "--strict"});
    CHECK(contains(folder.text_of("b.x"), "red.png*glint.sph"));
    CHECK(contains(folder.text_of("b.x"), R"("g_NormalMap";"normal.png";)"));
    CHECK_FALSE(contains(folder.text_of("b.x"), "NormalmapFilename"));
}

TEST_CASE("glTF's materials become what the fixed pipeline shows alike") {
    LookFolder folder;
    const auto as_x = [&](const std::string& members) {
        return folder.convert(folder.gltf("a", members), "a.x").materials[0];
    };
    const Material grey =
        as_x(pbr(R"("baseColorFactor": [0.214, 0.214, 0.214, 0.2], "roughnessFactor": 0.5)"));
    CHECK(grey.diffuse.r == doctest::Approx(0.5).epsilon(1e-3));
    CHECK(grey.diffuse.a == 1);
    CHECK(grey.shininess == 30);

    const std::string glows = red_base + R"(, "emissiveFactor": [1, 1, 1], "emissiveTexture": )";
    CHECK(as_x(glows + R"({"index": 0})").emissive == Vec3(1));
    CHECK(as_x(glows + R"({"index": 2})").emissive == Vec3(0));
    CHECK(contains(folder.said, "emissive maps"));
    CHECK(as_x(red_base + R"(, "extensions": {"KHR_materials_unlit": {}})").emissive == Vec3(1));
}

TEST_CASE("formats without UV transforms or a choice of set get the UVs that the map used") {
    LookFolder folder;
    const auto uv_at_top_right = [&](const std::string& use, const char* output) {
        const std::string input =
            folder.gltf("a", pbr(R"("baseColorTexture": {"index": 2, )" + use + "}"));
        const Mesh mesh = folder.convert(input, output).meshes.at(0);
        CHECK(run({"diff", input, folder / output}).code == 0);
        for (std::size_t corner = 0; corner < mesh.corners.size(); ++corner)
            if (gap(mesh.positions[mesh.corners[corner]], {1, 1, 0}) < 0.01f)
                return Vec3(mesh.value_at(mesh.uv_sets[0], corner), 0);
        return Vec3(-9);
    };
    for (const char* output : {"b.x", "b.ms3d", "b.md3", "b.obj"}) {
        INFO(output);
        CHECK(gap(uv_at_top_right(R"("texCoord": 1)", output), {0, 0, 0}) < 1e-5f);
        CHECK(gap(uv_at_top_right(R"("extensions": {"KHR_texture_transform":
                      {"scale": [0.5, 0.5], "offset": [0.25, 1], "rotation": 1.5707963}})",
                                  output),
                  {0.25f, 0.5f, 0}) < 1e-5f);
    }
}

TEST_CASE("MD2 and MD3 get skins that their games can open") {
    LookFolder folder;
    const std::string input = folder.x("a", x_material("1;1;1;1", "leaf.png"));
    for (const char* output : {"base/models/bush/tris.md2", "base/models/bush/tris.md3"}) {
        std::filesystem::create_directories((folder.path() / output).parent_path());
        CHECK(folder.convert(input, output).textures.at(0).name == "models/bush/tris_leaf.tga");
        const std::string tga = read_bytes(folder.path() / "base/models/bush/tris_leaf.tga");
        CHECK(tga[17] == 8);  // Eight bits of alpha, and rows from the bottom.
        CHECK(decode_image(tga) == halves({0, 200, 0, 255}, {0, 200, 0, 0}));
    }
}

TEST_CASE("preview draws a glTF as its specification says") {
    const LookFolder folder;
    const Rgba background{0, 0, 255, 255};
    const auto [solid_left, solid_right] = folder.preview(folder.gltf("a", leaf_base));
    CHECK(solid_left[1] > 150);
    CHECK(solid_right == solid_left);
    CHECK(folder.preview(folder.gltf("a", leaf_base + R"(, "alphaMode": "MASK")")).second ==
          background);
    CHECK(folder.preview(folder.gltf("a", leaf_base + R"(, "alphaMode": "MASK", "alphaCutoff": 0)"))
              .second == solid_left);

    const std::string green_glow = red_base + R"(, "emissiveFactor": [0, 1, 0])";
    CHECK(folder.preview(folder.gltf("a", green_glow)).second[1] == 255);
    const auto [lamp, wall] =
        folder.preview(folder.gltf("a", green_glow + R"(, "emissiveTexture": {"index": 2})"));
    CHECK(lamp == Rgba{wall[0], 255, 0, 255});
    CHECK(wall[0] > 150);
    CHECK(wall[1] == 0);
}

TEST_CASE("diff finds a wrong look across formats, and remarks on one that must be") {
    LookFolder folder;
    const auto differs = [&](const std::string& x, const std::string& gltf,
                             std::string_view words) {
        const std::string input = folder.x("a", x);
        const RunResult wrong = run({"diff", input, folder.gltf("a", gltf)});
        CHECK(wrong.code == 1);
        CHECK_MESSAGE(contains(wrong.out, "materials: 'paint' has " + std::string(words)),
                      wrong.out);
        folder.convert(input, "right.glb");
        CHECK_FALSE(contains(run({"diff", input, folder / "right.glb"}).out, "materials"));
    };
    differs(x_material("0.5;0.5;0.5;1"), pbr(R"("baseColorFactor": [0.5, 0.5, 0.5, 1])"),
            "the colour");
    differs(x_material("1;1;1;1", "red.png", "0.5;0.5;0.5"),
            red_base + R"(, "emissiveFactor": [0.214, 0.214, 0.214])", "the glow");
    differs(x_material("1;1;1;0.5", "red.png"), red_base, "the opacity 0.5");
    differs(x_material("1;1;1;1", "leaf.png"), leaf_base, "a cut-out");
    differs(x_material("1;1;1;1", "mask.png"), red_base, "the image 'mask'");

    const std::string lamp = folder.gltf(
        "b", red_base + R"(, "emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 2})");
    folder.convert(lamp, "b.x");
    const RunResult unavoidable = run({"diff", lamp, folder / "b.x"});
    CHECK(unavoidable.code == 0);
    CHECK(contains(unavoidable.out, "materials (not counted): 'paint' has the glow"));
}

}  // namespace rigmill::test
