#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "lib/core/diagnostic.h"

// The catalogue of every name that a Diagnostic may have for its rule.
namespace rigmill {

struct Rule {
    /// Lint checks the first four. The rest are found along the way, by any command.
    enum class Subject { actions, callbacks, both, models, reading, editing, writing, running };

    std::string_view name;       ///< Scripts and comments rely on it, so it never changes.
    Level level = Level::error;  ///< Exact for lint's checks, and otherwise the usual one.
    Subject subject = Subject::actions;
    std::string_view summary;
    std::string_view explanation;  ///< What follows from it, and what to do about it.
    std::string_view fix;          ///< What lint --fix repairs; empty if nothing.

    /// A second name, which some findings have for the same thing. Either stands for both.
    std::string_view alias;

    bool is_checked_by_lint() const { return subject <= Subject::models; }
};

/// By subject.
std::span<const Rule> all_rules();

/// By its name or its alias. Null if there is none.
const Rule* find_rule(std::string_view name);

/// The name that `name` is probably a misspelling of.
std::optional<std::string> nearest_rule(std::string_view name);

/// A hint for a name that is no rule.
std::string suggest_rule(std::string_view name);

/// Some rules, such as those to ignore. A rule and its alias are one member.
class RuleSet {
public:
    void insert(std::string_view name);
    void insert(const RuleSet& others);
    bool contains(std::string_view name) const;
    const std::set<std::string, std::less<>>& names() const { return names_; }

private:
    std::set<std::string, std::less<>> names_;
};

}  // namespace rigmill
