#include <fmt/core.h>

#include "tests/bench/inputs.h"
#include "tests/bench/suites.h"

namespace rigmill::bench {
namespace {

void print_budget(const std::string& title, double figure, double most, const char* unit,
                  Verdicts& verdicts) {
    fmt::print("| {} | {:.3g} {}{} | {} {} |\n", title, figure, unit, verdicts.mark(figure <= most),
               most, unit);
}

void check_start_up(int runs, Verdicts& verdicts) {
    for (const std::string format : {"x", "obj", "md2", "md3", "ms3d", "3ds", "iwf", "glb"}) {
        const std::string model = "start." + format;
        run({"rigmill", "convert", "tiny.x", "-o", model});
        const std::vector<Cost> costs = median_costs(
            {{{"true"}}, {{"rigmill", "convert", model, "-o", "out/tiny.glb"}}}, 20 * runs);
        print_budget(fmt::format("a tiny .{} to .glb, beyond an empty process", format),
                     1000 * (costs[1].seconds - costs[0].seconds), 3, "ms", verdicts);
    }
}

void check_edits(const Setup& setup, Verdicts& verdicts) {
    const auto check = [&](const std::string& title, const Path& file, Command edit) {
        Command plain{"convert"};
        for (Command* command : {&plain, &edit}) {
            command->insert(command->begin(), "rigmill");
            command->insert(command->end(), {file, "-o", "out/big.x"});
        }
        const std::vector<Cost> costs = median_costs({{plain}, {edit}}, setup.runs);
        print_budget(title + ", against `convert`", costs[1].seconds / costs[0].seconds, 1.5,
                     "times", verdicts);
    };
    run({"rigmill", "keys", setup.big_x, "--to", "srt", "-o", "srt.x"});
    check("`split` into 50 clips", setup.big_x, with_ranges({"split"}, 50, 2500));
    check("`retime --speed 2`", setup.big_x, {"retime", "--speed", "2"});
    check("`retime --tps 1000`", setup.big_x, {"retime", "--tps", "1000"});
    check("`retime --bake-fps 24`", setup.big_x, {"retime", "--bake-fps", "24"});
    check("`keys --to srt`", setup.big_x, {"keys", "--to", "srt"});
    check("`keys --to matrix`", "srt.x", {"keys", "--to", "matrix"});
}

void check_many_files(int runs, Verdicts& verdicts) {
    write_x("hero.x", {.clips = 20});
    run({"rigmill", "act", "init", "hero.x", "-o", "hero.act"});
    write_copies("hero.act", "actions", 1000);
    write_copies("tiny.x", "models", 1000);
    write_manifest("rigmill.json", "models");
    run({"rigmill", "build"});

    const std::vector<Cost> costs = median_costs(
        {{{"rigmill", "lint", "actions", "--model", "hero.x"}}, {{"rigmill", "build"}}}, runs);
    print_budget("`lint` of 1,000 files of 20 actions", costs[0].seconds, 1, "s", verdicts);
    print_budget("`build` of 1,000 unchanged jobs", costs[1].seconds, 0.5, "s", verdicts);
}

}  // namespace

void check_budgets(const Setup& setup, Verdicts& verdicts) {
    write_x("tiny.x", {.side = 4, .bones = 2, .keys = 4});
    fmt::print("| Job | Takes | At most |\n|---|--:|--:|\n");
    check_start_up(setup.runs, verdicts);
    check_edits(setup, verdicts);
    check_many_files(setup.runs, verdicts);
}

}  // namespace rigmill::bench
