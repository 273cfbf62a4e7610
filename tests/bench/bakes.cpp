#include <fmt/core.h>

#include "tests/bench/inputs.h"
#include "tests/bench/suites.h"

namespace rigmill::bench {
namespace {

std::string sample(const char* name) {
    return Path(RIGMILL_SOURCE_DIR) / "samples" / name;
}

Command baking(Command words) {
    words.insert(words.begin(), "rigmill");
    words.insert(words.end(), {"-o", "out/baked.glb"});
    return words;
}

/// A square that hangs by one edge in the wind.
Command baking_cloth(int side, const char* seconds) {
    const std::string file = fmt::format("cloth-{}.obj", side);
    write_obj(file, side);
    return baking({"simulate", "cloth", file, "--pin-box", "-1,-10,-1,1000,10,0.5", "--wind",
                   "5,0,20", "--seconds", seconds});
}

struct Bake {
    std::string title;
    Command command;
    double seconds_played;
    double least_speed_up;
};

}  // namespace

void check_bakes(const Setup& setup, Verdicts& verdicts) {
    const std::string robot = sample("robot/robot.x");
    write_speech("minute.tsv", 60);
    std::vector<Bake> bakes{
        {"a route with a walking robot",
         baking({"route", sample("route/patrol.json"), "--follow", "Patrol=" + robot, "--seconds",
                 "60"}),
         60, 60},
        {"a speech", baking({"lipsync", sample("face/faces.x"), "minute.tsv", "--blink"}), 60, 60},
        {"a spinning texture", baking({"uv", sample("water/water.x"), "--spin", "6"}), 60, 60},
        {"the robot as a rag doll", baking({"simulate", "ragdoll", robot, "--seconds", "2"}), 2,
         20},
        {"cloth of 1,024 points", baking_cloth(32, "4"), 4, 3}};
    if (const Path doll = setup.corpus.parent_path() / "book/ragdoll/ragdoll.x"; exists(doll))
        bakes.push_back({"the book's rag doll",
                         baking({"simulate", "ragdoll", doll, "--seconds", "2"}), 2, 20});

    fmt::print("| Bake | Plays | Takes | Times faster than it plays (target) |\n");
    fmt::print("|---|--:|--:|--:|\n");
    for (const Bake& bake : bakes) {
        const double seconds = median_costs({{bake.command}}, setup.runs)[0].seconds;
        const double speed_up = bake.seconds_played / seconds;
        fmt::print("| {} | {} s | {:.0f} ms | {:.1f} ({}){} |\n", bake.title, bake.seconds_played,
                   1000 * seconds, speed_up, bake.least_speed_up,
                   verdicts.mark(speed_up >= bake.least_speed_up));
    }

    const std::vector<Cost> costs =
        median_costs({{baking_cloth(32, "1")}, {baking_cloth(101, "1")}}, setup.runs);
    const double growth = costs[1].processor_seconds / costs[0].processor_seconds;
    fmt::print("\nTen times the points of cloth take {:.1f} times the processor time ({}){}.\n",
               growth, most_growth, verdicts.mark(growth <= most_growth));
}

}  // namespace rigmill::bench
