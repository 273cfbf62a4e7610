#include "cli/frame/command.h"
#include "formats/io.h"
#include "lib/core/text.h"
#include "lib/scene/statistics.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("every command's help has its usage and an example") {
    for (const cli::CommandEntry& command : cli::all_commands()) {
        std::vector<std::string> arguments;
        for (const std::string_view word : split_words(command.name)) arguments.emplace_back(word);
        arguments.emplace_back("--help");
        const RunResult result = run(arguments);
        CHECK(result.code == 0);
        CHECK(contains(result.out, std::string("Usage: rigmill ") + command.name));
        CHECK(contains(result.out, std::string("Example:\n  rigmill ") + command.name));
        CHECK(contains(run({"--help"}).out, command.summary));
    }
}

TEST_CASE("every command's example runs") {
    const TempFolder folder;
    Scene hero = random_rig(1, {.bones = 2, .clips = 3, .frames = 60});
    hero.clips[0].name = "idle";
    hero.clips[1].name = "walk";
    hero.clips[2].name = "wave";
    for (const char* name : {"RightHand", "Head", "Spine"}) hero.nodes.push_back({name, 0});
    Scene timeline = hero;
    timeline.clips.resize(1);
    Diagnostics ignored;
    for (const char* name : {"hero.x", "hero.glb", "level.iwf"})
        write_scene(hero, folder / name, ignored);
    for (const char* name : {"export.x", "jump.x", "run.glb", "sword.x"})
        write_scene(timeline, folder / name, ignored);
    REQUIRE(run({"act", "init", folder / "hero.x", "-o", folder / "hero.act"}).code == 0);
    for (const char* sample :
         {"route/patrol.json", "face/faces.x", "face/hello.tsv", "cloth/flag.x", "water/water.x"}) {
        const Path source = Path(RIGMILL_SOURCE_DIR) / "samples" / sample;
        std::filesystem::copy_file(source, folder.path() / source.filename());
    }
    folder.write("assets/rigmill.json",
                 R"({"version": 1, "jobs": [{"inputs": "../hero.x", "outputs": ["hero.obj"]}]})");

    const Path usual = std::filesystem::current_path();
    std::filesystem::current_path(folder.path());
    for (const cli::CommandEntry& command : cli::all_commands()) {
        const std::string example = replaced_all(command.example, "'", "");
        const std::vector<std::string_view> words = split_words(example);
        const RunResult result = run({words.begin() + 1, words.end()});
        CHECK_MESSAGE(result.code == 0, example, ": ", result.err);
    }
    std::filesystem::current_path(usual);
}

TEST_CASE("--source-tps says what the ticks mean") {
    Diagnostics ignored;
    const std::string model = encode_scene(random_rig(1), "m.x", ignored).front().bytes;
    const RunResult result = run({"info", "-", "--source-tps", "1600", "--json"}, model);
    CHECK(contains(result.out, R"("seconds": 2, "ticks_per_second": 1600)"));
}

TEST_CASE("lint and bake read standard input") {
    const std::string actions = "[General]\nActionCount = 1\n";
    const RunResult linted = run({"lint", "-"}, actions);
    CHECK(linted.code == 1);
    CHECK(linted.out.starts_with("stdin.act:2:"));
    CHECK(run({"lint", "-", "--fix"}, actions).code == 2);

    const TempFolder folder;
    Diagnostics ignored;
    const Scene rig = random_rig(1);
    const std::string level = encode_scene(rig, "level.iwf", ignored).front().bytes;
    REQUIRE(run({"bake", "-", "-o", folder / "out.x"}, level).code == 0);
    CHECK(statistics_of(load(folder / "out.x")).triangles == statistics_of(rig).triangles);
}

TEST_CASE("wrong usage exits with 2 and says what was meant") {
    const auto refusal = [](const std::vector<std::string>& arguments) {
        const RunResult result = run(arguments);
        CHECK(result.code == 2);
        CHECK(result.out.empty());
        return result.err;
    };
    CHECK(contains(refusal({}), "Usage: rigmill COMMAND"));
    CHECK(contains(refusal({"convrt"}), "did you mean 'convert'?"));
    CHECK(contains(refusal({"info"}), "FILE is missing"));
    CHECK(contains(refusal({"info", "a.x", "b.x"}), "one argument too many: 'b.x'"));
    CHECK(contains(refusal({"info", "a.x", "--jsno"}), "did you mean --json?"));
    CHECK(contains(refusal({"info", "a.x", "--source-tps", "0"}), "needs a number above 0"));
    CHECK(contains(refusal({"convert", "a.x", "-o", "b.x", "--encoding", "zip"}), "txt, bin"));
    CHECK(contains(refusal({"convert", "a.x", "-o", "b.x", "--axes", "x,x,y"}), "each of x, y"));
    CHECK(contains(refusal({"info", "no such file.x"}), "no such file.x: error:"));
}

}  // namespace rigmill::test
