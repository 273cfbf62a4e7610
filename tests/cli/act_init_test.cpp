#include <random>

#include "formats/io.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("lint accepts what act init writes, whatever the clips are called") {
    std::vector<std::string> names{
        "say \"hi\"; ok", "=SUM(1)\"x", "a // b",    "take # 2",       "'a' ; 'b'",
        "\"a\" ; \"b\"",  " padded ",   "caf\u00E9", "\u6B69\u304F",   "Walk",
        "walk",           "[x]",        "\"",        "it's \"a\"; 'b'"};
    std::mt19937 random(5);
    while (names.size() < 80) {
        constexpr std::string_view signs = "ab \"';#/=[],\\";
        std::string& name = names.emplace_back();
        for (auto n = 1 + random() % 7; n > 0; --n) name += signs[random() % signs.size()];
    }
    Scene scene = random_rig(1, {.bones = 1, .frames = 2});
    scene.clips.resize(names.size(), Clip(scene.clips.at(0)));
    for (std::size_t i = 0; i < names.size(); ++i) scene.clips[i].name = names[i];
    const TempFolder folder;
    Diagnostics ignored;
    write_scene(scene, path_from_utf8(folder / "a.glb"), ignored);

    REQUIRE(run({"act", "init", folder / "a.glb", "-o", folder / "a.act"}).code == 0);
    const RunResult lint = run({"lint", folder / "a.act", "--model", folder / "a.glb", "--strict"});
    CAPTURE(lint.out + lint.err);
    CHECK(lint.code == 0);
}

TEST_CASE("a model with one unnamed timeline is said once to need splitting") {
    const TempFolder folder;
    Diagnostics ignored;
    Scene scene = random_rig(1, {.bones = 1, .clips = 3, .frames = 2});
    write_scene(scene, path_from_utf8(folder / "named.x"), ignored);
    REQUIRE(run({"act", "init", folder / "named.x", "-o", folder / "a.act"}).code == 0);
    folder.write("a.cbd", "[walk]\nCallbackCount = 0\n[run]\nCallbackCount = 0\n");
    scene.clips.resize(1);
    for (const char* name : {"", "timeline"}) {
        scene.clips[0].name = name;
        write_scene(scene, path_from_utf8(folder / "whole.glb"), ignored);
        for (const char* file : {"a.act", "a.cbd"}) {
            const RunResult lint = run({"lint", folder / file, "--model", folder / "whole.glb"});
            const std::string said = lint.out + lint.err;
            CHECK(lint.code == 1);
            CHECK(contains(said, "must be split first"));
            CHECK(said.find("unknown-set") == said.rfind("unknown-set"));
        }
    }
}

}  // namespace rigmill::test
