#include <algorithm>

#include <fmt/core.h>

#include "tests/bench/inputs.h"
#include "tests/bench/suites.h"

namespace rigmill::bench {
namespace {

struct Dimension {
    const char* name;
    Shape small;
    Shape large;
};

constexpr Dimension dimensions[] = {
    {"vertices", {.side = 70}, {.side = 221}},
    {"keys", {.keys = 1000}, {.keys = 10'000}},
    {"nodes", {.side = 78, .bones = 600}, {.side = 78, .bones = 6000}},
    {"nodes and keys",
     {.side = 78, .bones = 600, .keys = 5, .soloist_keys = 2000},
     {.side = 78, .bones = 6000, .keys = 5, .soloist_keys = 20'000}},
    {"meshes", {.props = 1500}, {.props = 15'000}},
    {"clips", {.keys = 5, .clips = 200}, {.keys = 5, .clips = 2000}},
    {"materials", {.side = 24, .materials = 1000}, {.side = 74, .materials = 10'000}},
};

struct Task {
    std::string title;
    Command command;
    std::string needs;  ///< The title of an earlier task that writes its input.
};

void write_model_and_actions(const std::string& name, const Shape& shape) {
    write_x(name + ".x", shape);
    std::filesystem::remove(name + ".act");
    run({"rigmill", "act", "init", name + ".x", "-o", name + ".act"});
}

/// Everything that can be done with the model `name`.x.
std::vector<Task> tasks_on(const std::string& name, const Shape& shape) {
    const std::string model = name + ".x";
    std::vector<Task> tasks;
    const auto add_format = [&](const std::string& title, const std::string& file, Command flags) {
        flags.insert(flags.begin(), {"rigmill", "convert", model, "-o", file});
        tasks.push_back({"write " + title, flags});
        tasks.push_back({"read " + title, {"rigmill", "info", file}, "write " + title});
    };
    for (const std::string encoding : {"txt", "bin", "tzip", "bzip"})
        add_format(".x " + encoding, name + encoding + ".x", {"--encoding", encoding});
    for (const std::string format : {".glb", ".obj", ".md2", ".md3", ".ms3d", ".3ds", ".iwf"})
        add_format(format, name + format, {});

    const auto add_edit = [&](Command command, const std::string& output = "out/edited.x") {
        const std::string title = command[0];
        command.insert(command.begin() + 1, {model, "-o", output});
        command.insert(command.begin(), "rigmill");
        tasks.push_back({title, command});
    };
    add_edit(with_ranges({"split", "--clip", "#0"}, shape.keys / 5, shape.keys));
    add_edit({"retime", "--tps", "1000"});
    add_edit({"keys", "--to", "srt"});
    add_edit({"reduce", "--tolerance", "0.01"});
    add_edit({"merge", model});
    add_edit({"pose", "--clip", "#0", "--time", "0.1"});
    add_edit({"preview", "--size", "32x32"}, "out/picture.png");
    tasks.push_back(
        {"bake", {"rigmill", "bake", name + ".iwf", "-o", "out/level.glb"}, "write .iwf"});
    tasks.push_back({"diff", {"rigmill", "diff", model, name + ".glb"}, "write .glb"});
    tasks.push_back({"lint", {"rigmill", "lint", model}});
    tasks.push_back({"act init", {"rigmill", "act", "init", model, "-o", "out/new.act"}});
    tasks.push_back({"lint .act", {"rigmill", "lint", name + ".act"}});
    return tasks;
}

std::vector<Task> tasks_on_files(const std::string& folder, int count) {
    write_x("one.x", {.side = 4, .bones = 2, .keys = 4});
    write_copies("one.x", folder, count);
    write_manifest(folder + ".json", folder);
    // Each of these looks through its folder for a skin.
    run({"rigmill", "convert", "one.x", "-o", "one.md2"});
    write_copies("one.md2", folder + "-md2", count);
    return {{"convert a folder", {"rigmill", "convert", folder, "--out-dir", "out", "--to", "glb"}},
            {"convert a folder of MD2",
             {"rigmill", "convert", folder + "-md2", "--out-dir", "out", "--to", "glb"}},
            {"lint a folder", {"rigmill", "lint", folder}},
            {"build, nothing changed", {"rigmill", "build", folder + ".json"}}};
}

/// Goes by processor time, which other programs disturb least, and which a second core that only
/// the larger job uses does not flatter.
std::string growth_between(const Command& small, const Command& large, int runs,
                           Verdicts& verdicts) {
    std::vector<Cost> costs;
    double time = 0;
    // Of some 200 quick measurements a few are always far off, so a miss is measured with care.
    for (const int turns : {runs, 5 * runs}) {
        costs = median_costs({{small}, {large}}, turns);
        time = costs[1].processor_seconds / costs[0].processor_seconds;
        if (time <= most_growth) break;
    }
    const double memory = costs[1].peak_mebibytes / costs[0].peak_mebibytes;
    return fmt::format("{:.1f}, {:.1f}{}", time, memory,
                       verdicts.mark(std::max(time, memory) <= most_growth));
}

bool succeeds(const Task& task) {
    empty_output_folder();
    return try_to_run(task.command).succeeded;
}

/// A format may refuse a size as beyond its limits. Anything else has to succeed.
std::vector<std::string> growth_of_tasks(const std::vector<Task>& small,
                                         const std::vector<Task>& large, int runs,
                                         Verdicts& verdicts) {
    std::vector<std::string> cells;
    std::vector<std::string> refused;
    for (std::size_t i = 0; i < small.size(); ++i) {
        if (std::ranges::count(refused, small[i].needs) == 0 && succeeds(small[i]) &&
            succeeds(large[i])) {
            cells.push_back(growth_between(small[i].command, large[i].command, runs, verdicts));
            continue;
        }
        const bool may_refuse =
            small[i].title.starts_with("write ") || std::ranges::count(refused, small[i].needs) > 0;
        cells.push_back(std::string("refused") + verdicts.mark(may_refuse));
        refused.push_back(small[i].title);
    }
    return cells;
}

}  // namespace

void check_scaling(const Setup& setup, Verdicts& verdicts) {
    const int runs = std::min(setup.runs, 3);
    std::string heading = "| Growth of time, memory |";
    std::string rule = "|---|";
    std::vector<std::string> rows;
    for (const Task& task : tasks_on("", {})) rows.push_back("| " + task.title + " |");
    for (const Dimension& dimension : dimensions) {
        write_model_and_actions("small", dimension.small);
        write_model_and_actions("large", dimension.large);
        const std::vector<std::string> cells = growth_of_tasks(
            tasks_on("small", dimension.small), tasks_on("large", dimension.large), runs, verdicts);
        heading += fmt::format(" {} |", dimension.name);
        rule += "--:|";
        for (std::size_t i = 0; i < rows.size(); ++i) rows[i] += ' ' + cells[i] + " |";
    }
    fmt::print("{}\n{}\n", heading, rule);
    for (const std::string& row : rows) fmt::print("{}\n", row);

    const std::vector<Task> few = tasks_on_files("few", 100);
    const std::vector<Task> many = tasks_on_files("many", 1000);
    for (const char* manifest : {"few.json", "many.json"}) run({"rigmill", "build", manifest});
    const std::vector<std::string> cells = growth_of_tasks(few, many, runs, verdicts);
    fmt::print("\n| Growth of time, memory | files |\n|---|--:|\n");
    for (std::size_t i = 0; i < few.size(); ++i)
        fmt::print("| {} | {} |\n", few[i].title, cells[i]);
}

}  // namespace rigmill::bench
