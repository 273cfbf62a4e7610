#include "cli/frame/command.h"
#include "lib/core/text.h"
#include "tests/support/test.h"
#include "tests/support/textured_model.h"

namespace rigmill::test::ignoring {
namespace {

TEST_CASE("every command lists --ignore once") {
    for (const cli::CommandEntry& command : cli::all_commands()) {
        std::vector<std::string> words{"help"};
        for (const std::string_view word : split_words(command.name)) words.emplace_back(word);
        const std::string help = run(words).out;
        CHECK(contains(help, "--ignore RULE,... "));
        CHECK(help.find("--ignore RULE") == help.rfind("--ignore RULE"));
    }
}

TEST_CASE("an ignored warning is not printed and does not fail --strict, but an error still does") {
    const TempFolder folder;
    const std::string model = folder.write("a.x", triangle_with_texture("lost.png"));
    CHECK(run({"info", model, "--strict", "--ignore", "dropped"}).code == 1);
    const RunResult ignored =
        run({"info", model, "--strict", "--ignore", "dropped,missing-texture"});
    CHECK(ignored.code == 0);
    CHECK(ignored.err.empty());
    CHECK(run({"convert", model, "--out-dir", folder / "out", "--to", "x", "--strict", "--ignore",
               "missing-texture"})
              .out.ends_with("out\n"));

    const RunResult misspelt = run({"info", model, "--ignore", "droped"});
    CHECK(misspelt.code == 2);
    CHECK(contains(misspelt.err, "did you mean 'dropped'?"));
    CHECK(contains(run({"info", folder.write("b.x", ""), "--ignore", "truncated"}).err,
                   "[truncated]"));
}

TEST_CASE("a manifest ignores rules for all jobs or for one") {
    const TempFolder folder;
    folder.write("a.x", triangle_with_texture("lost.png"));
    const auto build = [&](const std::string& for_all, const std::string& for_job) {
        return run(
            {"build", "--strict",
             folder.write(
                 "rigmill.json",
                 R"({"version": 1, "options": {)" + for_all +
                     R"(}, "jobs": [{"inputs": ["a.x", "*.md2"], "steps": "lint", "outputs": "out/{name}.x", "options": {)" +
                     for_job + "}}]}")});
    };
    CHECK(contains(build("", "").err, "[no-input]"));
    CHECK(contains(build(R"("ignore": "no-input")", "").err, "[missing-texture]"));
    CHECK(build(R"("ignore": "no-input")", R"("ignore": ["missing-texture"])").code == 0);
    CHECK(
        contains(build(R"("ignore": "no-input")", R"("ignore": "droped")").err, "rigmill.json:1:"));
}

TEST_CASE("checking no files at all is a warning") {
    const TempFolder folder;
    CHECK(contains(run({"lint", folder / "."}).out, "[no-input]"));
    CHECK(run({"lint", folder / "."}).code == 0);
    CHECK(run({"lint", folder / ".", "--strict"}).code == 1);
    CHECK(run({"lint", folder / ".", "--strict", "--ignore", "no-input"}).code == 0);
}

}  // namespace
}  // namespace rigmill::test::ignoring
