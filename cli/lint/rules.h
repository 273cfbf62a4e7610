#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "lib/core/diagnostic.h"

namespace rigmill::lint {

struct Rule {
    enum class Subject { actions, callbacks, both, models };

    std::string_view name;  ///< Scripts and comments rely on it, so it never changes.
    Level level = Level::error;
    Subject subject = Subject::actions;
    std::string_view summary;
    std::string_view explanation;  ///< What the game does, and what to do about it.
    std::string_view fix;          ///< What --fix repairs; empty if nothing.
};

/// By subject.
std::span<const Rule> all_rules();

/// Null if there is none. A model's reader may have findings of kinds that are not in the table.
const Rule* find_rule(std::string_view name);

std::optional<std::string> nearest_rule(std::string_view name);

/// A hint for a name that is no rule.
std::string suggest_rule(std::string_view name);

/// The whole of docs/rules.md.
std::string rules_as_markdown();

}  // namespace rigmill::lint
