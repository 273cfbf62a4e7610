// What three.js makes of our files. Our own reader would undo a mistake that our writer makes.
#include <algorithm>
#include <limits>

#include "formats/io.h"
#include "formats/syntax/images/images.h"
#include "formats/syntax/json/reader.h"
#include "tests/support/plates.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

Path three_package() {
    return project_path("build/node/node_modules/three");
}

doctest::skip needs_three() {
    return doctest::skip(!has_shell() || !std::filesystem::exists(three_package()));
}

Vec3 triple_in(const json::Value& list) {
    const auto& items = list.elements();
    return {items[0].number(), items[1].number(), items[2].number()};
}

float furthest_from_any(const std::vector<Vec3>& points, const std::vector<Vec3>& others) {
    float furthest = 0;
    for (const Vec3& point : points) {
        float nearest = std::numeric_limits<float>::infinity();
        for (const Vec3& other : others) nearest = std::min(nearest, gap(point, other));
        furthest = std::max(furthest, nearest);
    }
    return furthest;
}

/// The colours of a plate's left and right halves, in the light, and of its left in the dark.
struct ExpectedSight {
    std::string input;
    Vec3 left;
    Vec3 right = left;
    Vec3 in_the_dark{0};
    std::vector<std::string> flags;
};

std::vector<ExpectedSight> plates_to_see(const PlateFolder& folder) {
    const Vec3 red(200, 0, 0);
    const Vec3 green(0, 200, 0);
    const Vec3 background(0, 0, 255);
    const Vec3 black(0);
    const auto white = [](std::string_view texture, std::string_view emissive = "0;0;0") {
        return x_material("1;1;1;1", texture, emissive);
    };
    folder.write("keyed.tga", encode_tga(halves({200, 0, 0, 255}, {255, 0, 255, 255})));
    REQUIRE(run({"convert", folder.x("tinted", x_material("0.2;0.2;1;1", "red.png")), "-o",
                 folder / "amount.3ds"})
                .code == 0);
    return {
        {folder.x("colour", x_material("0.5;0.25;0.1;1")), {128, 64, 26}},
        {folder.x("raw", x_material("0.214;0.214;0.214;1")),
         Vec3(128),
         Vec3(128),
         black,
         {"--raw-colours"}},
        {folder.x("bare", ""), Vec3(204)},
        {folder.x(
             "painted", "",
             "MeshVertexColors {4; 0;0.5;0;0;1;;, 1;0.5;0;0;1;;, 2;0.5;0;0;1;;, 3;0.5;0;0;1;;;}"),
         {128, 0, 0}},
        {folder.x("glow", x_material("0;0;0;1", "red.png", "0.5;0.5;0.5")),
         {98, 0, 0},
         {98, 0, 0},
         {98, 0, 0}},
        {folder.x("full_bright", white("red.png", "1;1;1")), red, red, red},
        {folder.x("leaf", white("leaf.png")), green, background},
        {folder.x("solid_leaf", white("leaf.png")), green, green, black, {"--alpha", "opaque"}},
        {folder.x("gloss", white("glass.png")), green},
        {folder.x("glass", white("glass.png")),
         {0, 80, 153},
         {0, 80, 153},
         {0, 0, 153},
         {"--alpha", "paint=blend"}},
        {folder.x("zero", x_material("1;1;1;0", "red.png")), red},
        {folder.x("keyed", white("keyed.tga")), red, background, black, {"--colour-key", "FF00FF"}},
        {folder.x("untinted", x_material("0.2;0.2;1;1", "red.png")),
         red,
         red,
         black,
         {"--untinted"}},
        {folder.x(
             "effect",
             white("") +
                 R"(EffectInstance {"a.fx"; EffectParamString {"DiffuseTexture"; "red.png";}})"),
         red},
        {folder / "amount.3ds", red},
        {folder.obj("masked", "Kd 1 1 1\nmap_Kd red.png\nmap_d mask.png"), red, background},
        {folder.obj("lamp", "Kd 0 0 0\nmap_Ke mask.png"), Vec3(255), black, Vec3(255)},
        {folder.obj("shifted", "Kd 1 1 1\nmap_Kd -o 0.5 0 mask.png"), black, Vec3(255)},
    };
}

}  // namespace

TEST_CASE("three.js shows the colours and poses that the sources have" * needs_three() *
          takes_long()) {
    const PlateFolder folder;
    const std::vector<ExpectedSight> plates = plates_to_see(folder);
    const auto output_of = [](const ExpectedSight& plate) {
        return path_to_utf8(path_from_utf8(plate.input).stem()) + ".glb";
    };
    for (const ExpectedSight& plate : plates) {
        std::vector<std::string> command{"convert", plate.input, "-o", folder / output_of(plate)};
        command.insert(command.end(), plate.flags.begin(), plate.flags.end());
        REQUIRE(run(command).code == 0);
    }
    const Scene rig = random_rig(5, {.clips = 2});
    const Scene frames = round_trip(rig, "rig.md3");
    const std::pair<std::string, Scene> movers[] = {{"skin.glb", rig},
                                                    {"frames.glb", frames},
                                                    {"compact_skin.glb", rig},
                                                    {"compact_frames.glb", frames}};
    Diagnostics ignored;
    for (const auto& [name, scene] : movers)
        write_scene(scene, folder.path() / name, ignored, {.compact = name.starts_with("compact")});

    const RunResult browser =
        run_program({"node", path_to_utf8(project_path("tests/programs/run_in_three.js")),
                     path_to_utf8(three_package()), path_to_utf8(folder.path())});
    REQUIRE_MESSAGE(browser.code == 0, browser.out);
    const json::Value sights = json::parse(browser.out);

    for (const ExpectedSight& plate : plates) {
        INFO(plate.input);
        const json::Value& sight = sights.at(output_of(plate));
        CHECK(gap(triple_in(sight.at("lit").elements()[0]), plate.left) < 4);
        CHECK(gap(triple_in(sight.at("lit").elements()[1]), plate.right) < 4);
        CHECK(gap(triple_in(sight.at("dark").elements()[0]), plate.in_the_dark) < 4);
    }
    for (const auto& [name, scene] : movers) {
        const auto& poses = sights.at(name).at("posed").elements();
        REQUIRE(poses.size() == scene.clips.size());
        for (Index clip = 0; clip < poses.size(); ++clip) {
            std::vector<Vec3> seen;
            for (const json::Value& point : poses[clip].elements())
                seen.push_back(triple_in(point));
            const std::vector<Vec3> posed = positions_at(scene, clip, 0.3);
            CHECK(furthest_from_any(seen, posed) < 1e-3f);
            CHECK(furthest_from_any(posed, seen) < 1e-3f);
        }
    }
}

}  // namespace rigmill::test
