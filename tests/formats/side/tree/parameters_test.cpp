#include "formats/side/tree/parameters.h"

#include "formats/common/textures/load.h"
#include "formats/syntax/images/images.h"
#include "lib/scene/statistics.h"
#include "lib/tree/presets.h"
#include "lib/tree/textures.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("each preset comes back exactly from its parameter file and from its entity" *
          takes_long()) {
    const TempFolder folder;
    for (const TreePreset& preset : tree_presets()) {
        CAPTURE(preset.name);
        const std::string printed = run({"tree", "--preset", preset.name, "--print-params"}).out;
        CHECK(tree::read_parameters(printed) == preset.properties);

        REQUIRE(run({"tree", folder.write("tree.json", printed), "-o", folder / "tree.iwf"}).code ==
                0);
        CHECK(run({"tree", folder / "tree.iwf", "--print-params"}).out == printed);
    }
    const std::string frond = frond_texture_name("palm");
    CHECK(decode_image(read_bytes(folder.path() / frond)) == generated_texture(frond));
}

TEST_CASE("parameters start from the defaults or from a preset") {
    CHECK(tree::read_parameters(R"({"version": 1})") == TreeProperties{});

    TreeProperties expected = find_tree_preset("pine")->properties;
    expected.seed = 4'000'000'000;
    expected.frond_textures = {"needles.dds"};
    CHECK(tree::read_parameters(R"({"Seed": 4e9, "frond_textures": ["needles.dds"],
                                    "preset": "Pine", "version": 1})") == expected);
}

TEST_CASE("a mistake in the parameters is named with its place") {
    const TempFolder folder;
    const auto complaint = [&](const std::string& text) {
        const RunResult result = run({"tree", folder.write("t.json", text), "--print-params"});
        CHECK(result.code == 1);
        return result.err;
    };
    const auto about = [&](const std::string& line) {
        return complaint("{\"version\": 1,\n" + line + "}");
    };
    CHECK(contains(about(R"("two_split_chanse": 5)"), "t.json:2:1: error: unknown key"));
    CHECK(contains(about(R"("two_split_chanse": 5)"), "did you mean 'two_split_chance'?"));
    CHECK(
        contains(about(R"("droop": 120)"), "2:10: error: 'droop' must be a number from -90 to 90"));
    CHECK(contains(about(R"("wind_direction": [1, 0])"), "a list of 3 numbers"));
    CHECK(contains(about(R"("preset": "elm")"), "one of oak, pine, willow"));
    CHECK(contains(about(R"("bark_texture": "art\bark.png")"), "in a path, write /"));
    CHECK(contains(complaint("{}"), "need the key 'version'"));
    CHECK(contains(complaint(R"({"version": 2, "new_key": 0})"), "'version' must be 1, not 2"));
}

TEST_CASE("tree writes a skinned model with its wind and its textures") {
    const TempFolder folder;
    for (const char* name : {"shrub.glb", "shrub.x"}) {
        const RunResult result =
            run({"tree", "--preset", "shrub", "--max-bones", "12", "-o", folder / name});
        REQUIRE(result.code == 0);
        const Scene scene = load(folder.path() / name);
        CHECK(statistics_of(scene).bones == 12);
        CHECK(seconds_of(scene.clips.at(0)) == doctest::Approx(4));
        Diagnostics diagnostics;
        CHECK(load_texture(scene.textures.at(1), diagnostics) ==
              generated_texture(frond_texture_name("shrub")));
    }
}

TEST_CASE("tree refuses flags that contradict each other") {
    CHECK(run({"tree"}).code == 2);
    CHECK(run({"tree", "--print-params", "-o", "tree.x"}).code == 2);
    CHECK(run({"tree", "tree.json", "--preset", "oak", "--print-params"}).code == 2);
    CHECK(run({"tree", "--scale", "2", "--print-params"}).code == 2);
    CHECK(run({"tree", "--entity", "oak", "--print-params"}).code == 2);
    CHECK(run({"tree", "--seed", "4294967296", "--print-params"}).code == 2);
}

TEST_CASE("an entity names the user's textures from its own folder") {
    const TempFolder folder;
    folder.write("bark.png", encode_png(Image(1, 1)));
    const std::string params =
        folder.write("t.json", R"({"version": 1, "bark_texture": "bark.png"})");
    REQUIRE(run({"tree", params, "-o", folder / "out/t.iwf", "--strict"}).code == 0);
    CHECK(contains(run({"tree", folder / "out/t.iwf", "--print-params"}).out, "\"../bark.png\""));
}

TEST_CASE("tree chooses an entity by name or number") {
    const TempFolder folder;
    const std::string level = folder / "level.iwf";
    REQUIRE(run({"tree", "--preset", "shrub", "--seed", "9", "-o", level}).code == 0);
    for (const char* entity : {"Shrub", "#0"})
        CHECK(contains(run({"tree", level, "--entity", entity, "--print-params"}).out,
                       "\"seed\": 9,"));
    CHECK(contains(run({"tree", level, "--entity", "oak", "--print-params"}).err, "#0 'shrub'"));
}

}  // namespace rigmill::test
