// What users wait for: a game's textures, and checking, thinning and showing a long character.
#include <fmt/core.h>

#include "tests/bench/inputs.h"
#include "tests/bench/suites.h"

namespace rigmill::bench {
namespace {

struct Chore {
    std::string title;
    Command ours;
    Command yardstick;
    double most_times = 1;
};

Chore converting_game(const std::string& name, const Path& folder) {
    return {name + " to .glb, against `gzip -1` of it",
            {"rigmill", "convert", folder, "--out-dir", "out", "--to", "glb"},
            {"sh", "-c", R"(tar -c -C "$0" . | gzip -1)", folder},
            1.5};
}

void add_character(std::vector<Chore>& chores, const std::string& name, const Path& model) {
    const std::string copy = model.stem().string() + "-copy.glb";
    const std::string clips = model.stem().string() + "-clips.x";
    run({"rigmill", "convert", model, "-o", copy});
    run(with_ranges({"rigmill", "split", model, "--copy-textures", "-o", clips}, 53, 2400));

    const auto add = [&](const char* job, Command ours, double most_times) {
        chores.push_back({fmt::format("{} of {}, against Assimp's export", job, name),
                          std::move(ours),
                          {"assimp", "export", model, "out/assimp.glb"},
                          most_times});
    };
    add("`diff`", {"rigmill", "diff", model, copy}, 1.3);
    add("`reduce`", {"rigmill", "reduce", model, "--tolerance", "0.1%", "-o", "out/reduced.glb"},
        1.6);
    add("a sheet of 53 clips", {"rigmill", "preview", clips, "-o", "out/sheet.png"}, 3);
}

}  // namespace

void check_real_work(const Setup& setup, Verdicts& verdicts) {
    write_game("game", 16);
    write_x("character.x", {.side = 40, .bones = 30, .keys = 2500});
    std::vector<Chore> chores{converting_game("a made game", "game")};
    add_character(chores, "a made character", "character.x");
    if (const Path games = setup.corpus.parent_path() / "games"; exists(games / "fpsc")) {
        chores.push_back(converting_game("`games`", games));
        add_character(chores, "`AI.X`", games / "fpsc/entitybank/scifi/characters/AI.X");
    }

    fmt::print("| Job | rigmill | The other | Times as long (at most) |\n|---|--:|--:|--:|\n");
    for (const Chore& chore : chores) {
        const std::vector<Cost> costs = median_costs({{chore.ours}, {chore.yardstick}}, setup.runs);
        const double times = costs[0].seconds / costs[1].seconds;
        fmt::print("| {} | {:.0f} ms ({:.0f} CPU) | {:.0f} ms | {:.2f} ({}){} |\n", chore.title,
                   1000 * costs[0].seconds, 1000 * costs[0].processor_seconds,
                   1000 * costs[1].seconds, times, chore.most_times,
                   verdicts.mark(times <= chore.most_times));
    }
}

}  // namespace rigmill::bench
