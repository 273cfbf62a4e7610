#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "cli/lint/finding.h"
#include "cli/lint/known_sets.h"
#include "cli/lint/options.h"

namespace rigmill::lint {

struct CheckedModel {
    std::vector<Finding> findings;
    std::optional<KnownSets> sets;  ///< None if the model cannot be read.
};

/// Reads a model. What its reader repairs or refuses becomes findings, and if `check` is set, so
/// does what is wrong with the scene.
CheckedModel check_model(std::string_view bytes, const Path& path, const Options& options,
                         bool check);

/// What is wrong with a scene that is in memory.
std::vector<Finding> check_model(const Scene& scene, const Options& options);

}  // namespace rigmill::lint
