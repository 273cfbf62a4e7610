#include <glm/geometric.hpp>

#include "formats/bake_level.h"
#include "formats/io.h"
#include "formats/side/splat_terrain.h"
#include "formats/syntax/images/images.h"
#include "lib/anim/deform.h"
#include "lib/core/text.h"
#include "lib/scene/adjust.h"
#include "lib/scene/faces.h"
#include "lib/scene/validate.h"
#include "tests/formats/iwf/files.h"
#include "tests/lib/render/scenes.h"
#include "tests/support/conversions.h"
#include "tests/support/test.h"

namespace rigmill::test::outdoors {
namespace {

using iwf_bytes::entity;
using iwf_bytes::file;
using iwf_bytes::pack;
using iwf_bytes::str16;

const std::string layers =
    "[General]\nHeightmap=hill.raw\nTerrainSize=3, 3\nScale=2, 1, 2\nLayerCount=2\n"
    "[Textures]\nTexture[0]=red.png\nTexture[1]=card.png\n"
    "[Layer 1]\nTextureIndex=1\nLayerMap=mask.png\nTranslation=0.5, 0\n";

std::string sky() {
    std::string images;
    for (const char* side : {"front", "back", "left", "right", "top", "bottom"})
        images += str16(std::string(side) + ".png");
    return entity(0x202, "Sky", pack(0) + images + str16("Sky\\"), {50, 0, 0});
}

bool mentions_a_skybox(const Diagnostics& diagnostics) {
    return std::ranges::any_of(
        diagnostics.all(), [](const Diagnostic& each) { return contains(each.message, "skybox"); });
}

}  // namespace

TEST_CASE("a terrain's definition is refused with the line of what is wrong") {
    const auto refusal = [](std::string_view part, std::string_view with) {
        return error_of([&] { read_splat_terrain(replaced_all(layers, part, with)); });
    };
    CHECK(refusal("3, 3", "3").where.line == 3);
    CHECK(refusal("3, 3", "1, 3").where.line == 3);
    CHECK(refusal("0.5, 0", "0,5, 0").where.line == 12);
    CHECK(refusal("Count=2", "Count=1e9").where.line == 5);
    CHECK(contains(refusal("Index=1", "Index=7").message, "Texture[7]"));
    CHECK(contains(refusal("LayerMap", "Map").message, "[Layer 1] needs LayerMap"));
    CHECK(read_splat_terrain("\xEF\xBB\xBF" + replaced_all(layers, "\n", "\r\n")).scale ==
          Vec3(2, 1, 2));
    for (const char* line : {"hill #2.raw  ; checked", "\"hill #2.raw\" # checked"})
        CHECK(read_splat_terrain(replaced_all(layers, "hill.raw", line)).heightmap ==
              "hill #2.raw");
}

TEST_CASE("splat layers are baked into one texture where their masks say") {
    const TempFolder folder;
    const Path level = folder.write("level.iwf", file({entity(0x201, "Hill", pack(1))}));
    folder.write("HILL.ini", layers);
    folder.write("hill.raw", std::string(9, '\0'));
    folder.write("red.png", encode_png(Image(4, 4, red)));
    folder.write("card.png", encode_png(quartered({green, blue, white, white})));
    folder.write("mask.png",
                 encode_png(quartered({white, {0, 0, 10, 255}, {0, 0, 51, 255}, black})));
    Diagnostics diagnostics;
    const Scene scene = bake_level(level, diagnostics).scene;
    CHECK(diagnostics.all().empty());
    CHECK(bounds_of(scene, rest_pose(scene)).low == Vec3(0, 0, -4));

    const Image image =
        decode_image(scene.textures.at(scene.materials.at(0).maps.at(0).texture).embedded);
    REQUIRE(image.width == 32);
    CHECK(image.at(4, 4) == blue);
    CHECK(image.at(12, 4) == green);
    CHECK(image.at(4, 12) == white);
    CHECK(image.at(24, 4) == red);
    CHECK(image.at(4, 28) == Rgba{255, 51, 51, 255});
}

TEST_CASE("a skybox surrounds the level, faces inwards, and has its front towards Direct3D's +z") {
    const TempFolder folder;
    folder.write("sky/FRONT.png", encode_png(Image(2, 2, blue)));
    const Path level = folder.write(
        "level.iwf", file({iwf_bytes::mesh("", {iwf_bytes::floor_tile(0, -1)}), sky(), sky()}));
    Diagnostics diagnostics;
    const Scene scene = bake_level(level, diagnostics).scene;
    CHECK(mentions_a_skybox(diagnostics));
    REQUIRE(mesh_instances(scene).size() == 2);

    const Mesh box = posed_mesh(scene, mesh_instances(scene)[1], rest_pose(scene));
    const Vec3 centre(0.5f, 0, -0.5f);
    for_each_face(box, [&](Index, Index first, Index size) {
        const Vec3 inwards =
            area_vector(box.positions, std::span(box.corners).subspan(first, size));
        CHECK(dot(normalize(inwards), centre - box.positions[first]) ==
              doctest::Approx(std::sqrt(2)));
    });
    const Material& front = scene.materials[box.face_materials[0]];
    CHECK(front.unlit);
    CHECK(to_lower(scene.textures[front.maps[0].texture].file).ends_with("front.png"));
    CHECK(gap(box.positions[0], centre + Vec3(-1, 1, -1) * std::sqrt(2.0f)) < 1e-5f);
    CHECK(box.uv_sets[0].values[0] == Vec2(0));

    // The preview frames the floor, and has the sky behind it.
    const Image picture =
        still_of(model_of(scene, Image(2, 2, blue)), {.size = {32, 32}, .direction = {0, 80}});
    CHECK(picture.at(0, 0) == blue);
    CHECK(share_not(blue, picture) > 0.5);
}

TEST_CASE("a level's first fog is the scene's, and goes through glTF and IWF") {
    const auto fog = [](int mode) {
        return entity(0x204, "Mist", pack(0, 0xFF0033FF, 0, mode, 5.f, 50.f, 0.25f));
    };
    Scene scene = read_as("iwf", file({fog(2), fog(3)})).scene;
    REQUIRE(scene.fog == Fog{Fog::Kind::exponential_squared, {0, 0.2f, 1}, 5, 50, 0.25f});
    adjust(scene, {.scale = 2});
    CHECK(scene.fog == Fog{Fog::Kind::exponential_squared, {0, 0.2f, 1}, 10, 100, 0.125f});
    CHECK(round_trip(scene, "a.iwf").fog == scene.fog);
    CHECK(written_as("x", scene).says("dropped fog"));

    const Converted gltf = written_as("gltf", scene);
    CHECK(gltf.scene.fog == scene.fog);
    CHECK_FALSE(gltf.says("fog"));
    CHECK(round_trip(gltf.scene, "a.iwf").fog == scene.fog);
    Scene clear = gltf.scene;
    clear.fog.reset();
    CHECK_FALSE(same_contents(clear, gltf.scene));
    CHECK_FALSE(round_trip(clear, "a.glb").fog);
    CHECK(read_as("gltf", replaced_all(gltf.bytes, "exponentialSquared", "soup"))
              .says("no type of fog"));

    scene.fog->end = NAN;
    CHECK(broken_invariants(scene).size() == 1);
}

TEST_CASE("the preview's fog follows Direct3D's formulas, and spares nothing behind a hole") {
    Scene scene = textured_square();
    add_square(scene, {.diffuse = {0, 0, 0, 1}, .unlit = true}, -2);
    const auto seen = [&](Fog::Kind kind, int x) {
        scene.fog = Fog{kind, {1, 0, 0}, 3, 7, 0.2f};
        const render::Model model = model_of(scene, quartered({black, {}, black, {}}));
        const render::Lens lens(
            render::Orbit{.direction = {0, 0}, .distance = 4, .subject = {Vec3(-2), Vec3(2)}},
            {32, 32});
        return render::make_cpu_backend()
                   ->draw(compose(model, rest_pose(scene), lens, {32, 32}, {}))
                   .at(x, 16)[0] /
               255.0;
    };
    const auto about = [](double share) { return doctest::Approx(share).epsilon(0.005); };
    CHECK(seen(Fog::Kind::linear, 12) == about(0.25));
    CHECK(seen(Fog::Kind::linear, 20) == about(0.75));
    CHECK(seen(Fog::Kind::exponential, 12) == about(1 - std::exp(-0.8)));
    CHECK(seen(Fog::Kind::exponential_squared, 12) == about(1 - std::exp(-0.64)));
}

TEST_CASE("no fog hides a level from the preview's own camera, which stands far off") {
    Scene scene = textured_square();
    for (const Fog::Kind kind :
         {Fog::Kind::linear, Fog::Kind::exponential, Fog::Kind::exponential_squared}) {
        scene.fog = Fog{kind, {1, 0, 0}, 0, 0.01f, 100};
        const Image picture = still_of(model_of(scene, Image(2, 2, blue)));
        CHECK(picture.at(16, 16) == blue);
    }
}

TEST_CASE("the corpus's skybox becomes six sides" * needs_corpus()) {
    Diagnostics diagnostics;
    const Scene scene = bake_level(corpus_path("iwf/SkyBox.iwf"), diagnostics).scene;
    CHECK(scene.meshes.at(0).face_sizes.size() == 6);
    CHECK(scene.textures.at(4).name == "top.jpg");
    CHECK_FALSE(mentions_a_skybox(diagnostics));
}

}  // namespace rigmill::test::outdoors
