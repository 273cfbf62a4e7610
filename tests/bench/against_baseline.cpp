// Shows what a change has gained or cost. There are no targets, since the baseline is anyone's.
#include <fmt/core.h>

#include "tests/bench/suites.h"

namespace rigmill::bench {

void compare_with_baseline(const Setup& setup, Verdicts& /*verdicts*/) {
    const std::pair<const char*, Command> jobs[] = {
        {"read text .X", {"info", setup.big_x}},
        {"read OBJ", {"info", setup.big_obj}},
        {"text .X to .glb", {"convert", setup.big_x, "-o", "out/big.glb"}},
        {"text .X to text .X", {"convert", setup.big_x, "-o", "out/big.x"}}};
    fmt::print("| Job | rigmill | The baseline | Share of its time |\n|---|--:|--:|--:|\n");
    for (const auto& [title, arguments] : jobs) {
        const auto run_by = [&arguments = arguments](const std::string& program) {
            Command command = arguments;
            command.insert(command.begin(), program);
            return Job{command};
        };
        const std::vector<Cost> costs =
            median_costs({run_by("rigmill"), run_by(setup.baseline)}, setup.runs);
        fmt::print("| {} | {} | {} | {:.2f} |\n", title, to_string(costs[0]), to_string(costs[1]),
                   costs[0].seconds / costs[1].seconds);
    }
}

}  // namespace rigmill::bench
