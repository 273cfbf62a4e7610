#include <set>

#include <fmt/core.h>

#include "tests/bench/suites.h"

namespace rigmill::bench {
namespace {

namespace fs = std::filesystem;

struct Race {
    std::string title;
    Job ours;
    Job theirs;
    double least_speed_up = 1;
    double most_memory = 0;  ///< As a share of Assimp's; 0 if there is no target.
};

Race reading(const std::string& title, const Path& file, double speed_up, double memory) {
    return {title, {{"rigmill", "info", file}}, {{"assimp_import", file}}, speed_up, memory};
}

Race converting(const std::string& title, const Path& from, const Path& to) {
    return {
        title, {{"rigmill", "convert", from, "-o", to}}, {{"assimp", "export", from, to}}, 10, 0.5};
}

/// The models that both programs convert, and of several with one name the first.
Race converting_corpus(const Path& corpus) {
    const std::set<Path> extensions{".x",    ".X",   ".md2", ".md3", ".mdl",
                                    ".ms3d", ".3ds", ".3DS", ".obj"};
    std::set<Path> models;
    for (const Path& file : fs::recursive_directory_iterator(corpus))
        if (extensions.contains(file.extension())) models.insert(file);

    Race race{.ours = {{"rigmill", "convert", "--out-dir", "out", "--to", "glb"}},
              .least_speed_up = 5};
    empty_output_folder();
    std::set<Path> outputs;
    for (const Path& model : models) {
        const Path output = "out" / model.filename().replace_extension("glb");
        const Command theirs{"assimp", "export", model, output};
        if (!try_to_run(theirs).succeeded ||
            !try_to_run({"rigmill", "convert", model, "-o", output}).succeeded ||
            !outputs.insert(output).second)
            continue;
        race.ours[0].push_back(model);
        race.theirs.push_back(theirs);
    }
    race.title = fmt::format("{} real models to .glb", race.theirs.size());
    return race;
}

void run_race(const Race& race, int runs, Verdicts& verdicts) {
    const std::vector<Cost> costs = median_costs({race.ours, race.theirs}, runs);
    const double speed_up = costs[1].seconds / costs[0].seconds;
    const double memory = costs[0].peak_mebibytes / costs[1].peak_mebibytes;
    fmt::print("| {} | {} | {} ", race.title, to_string(costs[0]), to_string(costs[1]));
    fmt::print("| {:.1f} ({}){} | {:.2f}", speed_up, race.least_speed_up,
               verdicts.mark(speed_up >= race.least_speed_up), memory);
    if (race.most_memory > 0)
        fmt::print(" ({}){}", race.most_memory, verdicts.mark(memory <= race.most_memory));
    fmt::print(" |\n");
}

}  // namespace

void compare_with_assimp(const Setup& setup, Verdicts& verdicts) {
    for (const std::string encoding : {"bin", "bzip"})
        run({"rigmill", "convert", setup.big_x, "--encoding", encoding, "-o", encoding + ".x"});

    fmt::print("| Job | rigmill | Assimp | Times faster (target) | Share of memory (target) |\n");
    fmt::print("|---|--:|--:|--:|--:|\n");
    for (const Race& race :
         {reading("read text .X", setup.big_x, 14, 0.31), reading("read binary .X", "bin.x", 5, 1),
          reading("read compressed binary .X", "bzip.x", 2, 1),
          reading("read OBJ", setup.big_obj, 7, 0.22),
          converting("text .X to .glb", setup.big_x, "out/big.glb"),
          converting("text .X to text .X", setup.big_x, "out/big.x")})
        run_race(race, setup.runs, verdicts);
    if (!setup.corpus.empty()) run_race(converting_corpus(setup.corpus), setup.runs, verdicts);
}

}  // namespace rigmill::bench
