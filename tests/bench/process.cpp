#include "tests/bench/process.h"

#include <algorithm>
#include <chrono>
#include <stdexcept>

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace rigmill::bench {
namespace {

double seconds_of(const timeval& time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

pid_t start_silently(Command command) {
    std::vector<char*> words;
    for (std::string& word : command) words.push_back(word.data());
    words.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    pid_t child = 0;
    const int error = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) throw std::system_error(error, std::generic_category(), command[0]);
    return child;
}

Cost run_job(const Job& job) {
    empty_output_folder();
    Cost total;
    for (const Command& command : job) {
        const Cost cost = run(command);
        total.seconds += cost.seconds;
        total.processor_seconds += cost.processor_seconds;
        total.peak_mebibytes = std::max(total.peak_mebibytes, cost.peak_mebibytes);
    }
    return total;
}

double median_of(std::vector<Cost> costs, double Cost::*figure) {
    std::ranges::sort(costs, {}, figure);
    return (costs[(costs.size() - 1) / 2].*figure + costs[costs.size() / 2].*figure) / 2;
}

}  // namespace

std::string to_string(const Cost& cost) {
    return fmt::format("{:.0f} ms ({:.0f} CPU), {:.0f} MiB", 1000 * cost.seconds,
                       1000 * cost.processor_seconds, cost.peak_mebibytes);
}

void empty_output_folder() {
    std::filesystem::remove_all("out");
    std::filesystem::create_directory("out");
}

Cost try_to_run(const Command& command) {
    const auto start = std::chrono::steady_clock::now();
    int status = 0;
    rusage usage{};
    const bool ended = wait4(start_silently(command), &status, 0, &usage) > 0;
    return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
            seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
            static_cast<double>(usage.ru_maxrss) / 1024, ended && status == 0};
}

Cost run(const Command& command) {
    const Cost cost = try_to_run(command);
    if (cost.succeeded) return cost;
    std::string message = "this failed in " + std::filesystem::current_path().string() + ":";
    for (const std::string& word : command) message += ' ' + word;
    throw std::runtime_error(message);
}

std::vector<Cost> median_costs(const std::vector<Job>& jobs, int runs) {
    std::vector<std::vector<Cost>> samples(jobs.size());
    for (int turn = 0; turn < runs; ++turn)
        for (std::size_t i = 0; i < jobs.size(); ++i) samples[i].push_back(run_job(jobs[i]));

    std::vector<Cost> medians;
    medians.reserve(samples.size());
    for (const std::vector<Cost>& costs : samples)
        medians.push_back({median_of(costs, &Cost::seconds),
                           median_of(costs, &Cost::processor_seconds),
                           median_of(costs, &Cost::peak_mebibytes)});
    return medians;
}

}  // namespace rigmill::bench
