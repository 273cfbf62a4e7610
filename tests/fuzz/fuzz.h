#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/paths.h"

namespace rigmill::fuzz {

/// Within one input, this stands between a model and each of its side files.
constexpr std::string_view file_separator = "\n--next file--\n";

struct Target {
    std::string name;
    /// May throw an Error. Anything else that it throws is a fault.
    std::function<void(std::string_view input)> run;
};

/// `folder` is empty, and is where the targets put side files.
std::vector<Target> all_targets(const Path& folder);

/// Puts starting inputs into `output`/TARGET/. `corpus` need not exist.
void write_seeds(const Path& samples, const Path& corpus, const Path& output);

}  // namespace rigmill::fuzz
