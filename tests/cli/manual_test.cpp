#include "lib/core/text.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

/// Runs each "$ rigmill" line of a page, and looks for the lines below it in the output. Returns
/// how many commands there were.
int run_commands_of(std::string_view page) {
    constexpr std::string_view prompt = "    $ rigmill ";
    const std::string text = read_bytes(project_path(page));
    const TempFolder folder;
    std::filesystem::copy(project_path("samples"), folder.path() / "samples",
                          std::filesystem::copy_options::recursive);
    const Path usual = std::filesystem::current_path();
    std::filesystem::current_path(folder.path());

    int commands = 0;
    RunResult result;
    for (const std::string_view line : split_lines(text)) {
        if (line.starts_with(prompt)) {
            const std::vector<std::string_view> words = split_words(line.substr(prompt.size()));
            result = run({words.begin(), words.end()});
            CHECK_MESSAGE(result.code == 0, line, ": ", result.err);
            ++commands;
        } else if (line.starts_with("    ")) {
            CHECK_MESSAGE(contains(result.out, line.substr(4)), line, " is not in ", result.out);
        }
    }
    std::filesystem::current_path(usual);
    return commands;
}

}  // namespace

TEST_CASE("the tutorial and the recipes run as they are printed" * takes_long()) {
    CHECK(run_commands_of("docs/tutorial.md") >= 6);
    CHECK(run_commands_of("docs/recipes.md") >= 6);
}

TEST_CASE("the examples of combining run as they are printed") {
    CHECK(run_commands_of("docs/combining.md") >= 4);
}

TEST_CASE("the library's tutorial shows the program that the package test builds") {
    CHECK(contains(read_bytes(project_path("docs/library.md")),
                   read_bytes(project_path("tests/package/consumer/first_second.cpp"))));
}

}  // namespace rigmill::test
