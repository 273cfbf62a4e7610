#include "cli/lint/rules.h"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

const char* heading_for(Rule::Subject subject) {
    switch (subject) {
        case Rule::Subject::actions: return ".ACT files";
        case Rule::Subject::callbacks: return ".CBD files";
        case Rule::Subject::both: return ".ACT and .CBD files";
        case Rule::Subject::models: break;
    }
    return "Models";
}

}  // namespace

const Rule* find_rule(std::string_view name) {
    const std::span<const Rule> rules = all_rules();
    const auto found = std::ranges::find(rules, name, &Rule::name);
    return found == rules.end() ? nullptr : &*found;
}

std::optional<std::string> nearest_rule(std::string_view name) {
    std::vector<std::string> names;
    for (const Rule& rule : all_rules()) names.emplace_back(rule.name);
    return nearest_match(name, names);
}

std::string suggest_rule(std::string_view name) {
    const auto close = nearest_rule(name);
    return close ? fmt::format("did you mean '{}'?", *close)
                 : "'rigmill lint --list-rules' lists the rules";
}

std::string rules_as_markdown() {
    std::string text =
        "# Lint rules\n\n"
        "<!-- Generated: rigmill lint --list-rules --format github > docs/rules.md -->\n\n"
        "[lint.md](lint.md) says how to run these and how to ignore one. Whatever else a model's\n"
        "reader has to repair or refuse is reported too, under the name that `convert` gives it.\n";
    const Rule* previous = nullptr;
    for (const Rule& rule : all_rules()) {
        if (previous == nullptr || previous->subject != rule.subject)
            text += fmt::format(
                "\n## {}\n\n| Rule | Level | When, and what the game does | "
                "`--fix` repairs |\n|---|---|---|---|\n",
                heading_for(rule.subject));
        text += fmt::format("| `{}` | {} | **{}.** {} | {} |\n", rule.name, to_string(rule.level),
                            rule.summary, rule.explanation, rule.fix);
        previous = &rule;
    }
    return text;
}

}  // namespace rigmill::lint
