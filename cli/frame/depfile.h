#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/core/file_log.h"

namespace rigmill::cli {

/// An output and what it was made from, in UTF-8.
struct Dependencies {
    std::string target;
    std::vector<std::string> inputs;  ///< The main one first.
    std::vector<Search> searches;
    bool lacks_a_file = false;  ///< One that the model names, and not merely an optional one.
};

struct DepfileOptions {
    /// Files that the run writes besides the targets, the depfile among them.
    std::vector<Path> other_outputs;
    /// Make takes some things that Ninja does not, so the text may lean towards it.
    bool is_run_by_make = false;
};

/// In the syntax that Make and Ninja share, as far as there is one, and with a finding for a name
/// that only one can read. Throws an Error for a path that neither can.
std::string depfile_text(std::span<const Dependencies> rules, const DepfileOptions& options,
                         Diagnostics& diagnostics);

}  // namespace rigmill::cli
