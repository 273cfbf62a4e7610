#include "cli/command.h"
#include "lib/core/text.h"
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
