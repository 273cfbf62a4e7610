#pragma once

#include <optional>

#include "formats/options.h"
#include "lib/core/rules.h"

namespace rigmill::lint {

struct Options {
    /// The model for every .ACT and .CBD file. If empty, each takes the one of its own base name.
    Path model;
    /// How many tracks the game's mixer has.
    std::optional<std::size_t> tracks;
    /// The game's working folder. If empty, sound files are not looked for.
    Path root;
    std::size_t max_influences = 4;
    RuleSet ignored_rules;
    bool fix = false;
    ReadOptions read;
};

}  // namespace rigmill::lint
