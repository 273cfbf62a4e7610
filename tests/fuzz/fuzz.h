#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/limits.h"
#include "lib/core/paths.h"

namespace rigmill::fuzz {

/// Within one input, this stands between a model and each of its side files.
constexpr std::string_view file_separator = "\n--next file--\n";

// Far below the defaults, so that an input which reaches a limit is still quick, and one which
// slips past a limit stands out.
constexpr Limits limits{.max_bytes = 1 << 22, .max_depth = 1000, .max_elements = 100'000};

struct Target {
    std::string name;
    /// May throw an Error. Anything else that it throws is a fault.
    std::function<void(std::string_view input)> run;
    /// Starting inputs, beside those that write_seeds makes.
    std::vector<std::string> seeds;
};

/// `folder` is empty, and is where the targets put side files.
std::vector<Target> all_targets(const Path& folder);

/// Those of one subject each, which `all_targets` includes.
std::vector<Target> routes_targets();
std::vector<Target> faces_targets();
std::vector<Target> surfaces_targets(const Path& folder);
std::vector<Target> simulation_targets();
std::vector<Target> ragdoll_targets();

/// Puts starting inputs into `output`/TARGET/. `corpus` need not exist.
void write_seeds(const Path& samples, const Path& corpus, const Path& output);

}  // namespace rigmill::fuzz
