#include "lib/core/rules.h"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "lib/core/rule_tables.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

std::string_view main_name_of_rule(std::string_view name) {
    const Rule* rule = find_rule(name);
    return rule ? rule->name : name;
}

}  // namespace

std::span<const Rule> all_rules() {
    static const std::vector<Rule> rules = [] {
        std::vector<Rule> joined;
        for (const std::span<const Rule> table :
             {rules_of_lint(), rules_of_commands(), rules_of_routes(), rules_of_faces(),
              rules_of_surfaces(), rules_of_ragdolls(), rules_of_simulation()})
            joined.insert(joined.end(), table.begin(), table.end());
        std::ranges::stable_sort(joined, {}, &Rule::subject);
        return joined;
    }();
    return rules;
}

const Rule* find_rule(std::string_view name) {
    for (const Rule& rule : all_rules())
        if (rule.name == name || (rule.alias == name && !name.empty())) return &rule;
    return nullptr;
}

std::optional<std::string> nearest_rule(std::string_view name) {
    std::vector<std::string> names;
    for (const Rule& rule : all_rules()) {
        names.emplace_back(rule.name);
        if (!rule.alias.empty()) names.emplace_back(rule.alias);
    }
    return nearest_match(name, names);
}

std::string suggest_rule(std::string_view name) {
    const auto close = nearest_rule(name);
    return close ? fmt::format("did you mean '{}'?", *close)
                 : "'rigmill lint --list-rules' lists the rules";
}

void RuleSet::insert(std::string_view name) {
    names_.emplace(main_name_of_rule(name));
}

void RuleSet::insert(const RuleSet& others) {
    names_.insert(others.names_.begin(), others.names_.end());
}

bool RuleSet::contains(std::string_view name) const {
    return !names_.empty() && names_.contains(main_name_of_rule(name));
}

}  // namespace rigmill
