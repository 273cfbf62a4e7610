#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace rigmill::bench {

using Path = std::filesystem::path;

/// A program, found on the PATH, and its arguments.
using Command = std::vector<std::string>;

/// What a whole process took, from its start to its end.
struct Cost {
    double seconds = 0;
    double processor_seconds = 0;  ///< Of all threads, in the program and in the kernel.
    double peak_mebibytes = 0;     ///< Resident. Never less than the benchmark's own few.
    bool succeeded = true;
};

/// "64 ms (92 CPU), 46 MiB".
std::string to_string(const Cost& cost);

/// Commands that run one after another and are timed as one. They write below `out`, which is
/// emptied beforehand, or to other files that are meant to stay.
using Job = std::vector<Command>;

void empty_output_folder();

/// Runs a command with its output thrown away.
Cost try_to_run(const Command& command);

/// Throws if it fails, since a failure may be quick.
Cost run(const Command& command);

/// The median cost of each job. They take turns, so that a busy moment slows all alike.
std::vector<Cost> median_costs(const std::vector<Job>& jobs, int runs);

}  // namespace rigmill::bench
