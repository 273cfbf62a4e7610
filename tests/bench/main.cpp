// Measures the programs `rigmill`, `assimp` and `assimp_import` that are on the PATH. See
// scripts/bench, which builds and runs this.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <span>

#include <fmt/core.h>
#include <sys/prctl.h>

#include "tests/bench/inputs.h"
#include "tests/bench/suites.h"

namespace rigmill::bench {
namespace {

namespace fs = std::filesystem;

constexpr const char* usage_line =
    "usage: scripts/bench [--runs N] [--inputs DIR] [--corpus DIR] [--small-pages]\n"
    "                     [--baseline PROGRAM] [SUITE...]\n"
    "the suites are assimp, work, bakes, budgets and scaling";

struct Suite {
    std::string_view name;
    void (*run)(const Setup&, Verdicts&);
    bool needs_big_files;
};

constexpr Suite all_suites[] = {{"assimp", compare_with_assimp, true},
                                {"work", check_real_work, false},
                                {"bakes", check_bakes, false},
                                {"budgets", check_budgets, true},
                                {"scaling", check_scaling, false}};

struct Request {
    Setup setup;
    std::vector<Suite> suites;
};

Request parse_request(std::span<char*> words) {
    Request request;
    Setup& setup = request.setup;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string_view word = words[i];
        const bool has_value = i + 1 < words.size();
        if (const auto* suite = std::ranges::find(all_suites, word, &Suite::name);
            suite != std::end(all_suites)) {
            request.suites.push_back(*suite);
        } else if (word == "--runs" && has_value && std::atoi(words[i + 1]) > 0) {
            setup.runs = std::atoi(words[++i]);
        } else if (word == "--small-pages") {
            // Every process that this one starts inherits it.
            if (prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0) != 0)
                throw std::runtime_error("huge pages cannot be turned off");
        } else if (word == "--corpus" && has_value) {
            setup.corpus = fs::canonical(words[++i]);
        } else if (word == "--baseline" && has_value) {
            setup.baseline = fs::canonical(words[++i]);
            request.suites.push_back({"baseline", compare_with_baseline, true});
        } else if (word == "--inputs" && has_value) {
            const Path folder = words[++i];
            setup.big_x = fs::canonical(folder / "big.x");
            setup.big_obj = fs::canonical(folder / "big.obj");
        } else {
            throw std::runtime_error(usage_line);
        }
    }
    if (request.suites.empty()) request.suites.assign(std::begin(all_suites), std::end(all_suites));
    return request;
}

int run_request(const Request& request, const Path& workplace) {
    const Setup& setup = request.setup;
    fs::remove_all(workplace);
    fs::create_directories(workplace);
    fs::current_path(workplace);
    if (!fs::exists(setup.big_x) && std::ranges::any_of(request.suites, &Suite::needs_big_files)) {
        write_x(setup.big_x, {.side = 400, .bones = 60, .keys = 2500});
        write_obj(setup.big_obj, 500);
    }
    Verdicts verdicts;
    for (const Suite& suite : request.suites) {
        suite.run(setup, verdicts);
        fmt::print("\n");
    }
    fs::current_path(workplace.parent_path());
    fs::remove_all(workplace);
    fmt::print("targets missed: {}\n", verdicts.missed());
    return verdicts.missed() > 0 ? 1 : 0;
}

}  // namespace
}  // namespace rigmill::bench

int main(int argc, char** argv) {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    try {
        return rigmill::bench::run_request(rigmill::bench::parse_request({argv + 1, argv + argc}),
                                           RIGMILL_BENCH_FOLDER);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}
