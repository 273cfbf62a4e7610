#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "cli/lint/act_checks.h"
#include "lib/action/transitions.h"
#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

using action::Definition;

/// A definition that plays a group.
struct GroupUse {
    const CheckedAction* action = nullptr;
    const Definition* definition = nullptr;
    Spot spot;
};

struct Group {
    std::vector<GroupUse> uses;
    const std::string& name() const { return uses.front().definition->group; }

    /// The first use with another set than the first, or 0 if all have the same.
    std::size_t first_other = 0;

    const GroupUse* use_with_other_set(const std::string& set) const {
        if (uses.front().definition->set != set) return &uses.front();
        return first_other == 0 ? nullptr : &uses[first_other];
    }
};

/// By name in lower case.
using Groups = std::map<std::string, Group>;

/// The group that was meant, by the name in lower case that stands in its place.
using Misspellings = std::unordered_map<std::string, std::string>;

Groups groups_of(const std::vector<CheckedAction>& actions) {
    Groups groups;
    for (const CheckedAction& checked : actions) {
        for (std::size_t i = 0; i < checked.spots.size(); ++i) {
            const Definition& definition = checked.action.definitions[i];
            Group& group = groups[to_lower(definition.group)];
            group.uses.push_back({&checked, &definition, checked.spots[i].group});
            if (group.first_other == 0 && definition.set != group.uses.front().definition->set)
                group.first_other = group.uses.size() - 1;
        }
    }
    return groups;
}

std::unordered_set<std::string> group_names_of(const CheckedAction& checked) {
    std::unordered_set<std::string> names;
    for (const Definition& definition : checked.action.definitions)
        names.insert(to_lower(definition.group));
    return names;
}

void check_action_names(IniReport& report, const std::vector<CheckedAction>& actions) {
    std::unordered_map<std::string, const CheckedAction*> by_name;
    for (const CheckedAction& checked : actions) {
        if (checked.action.name.empty()) continue;
        const auto [first, is_new] = by_name.emplace(to_lower(checked.action.name), &checked);
        if (!is_new)
            report.add("duplicate-action", checked.name,
                       fmt::format("there is already an action named {} on line {}; the game never "
                                   "plays this one",
                                   first->second->label, first->second->name.line->number));
    }
}

void report_unknown_time_group(IniReport& report, const Groups& groups, const std::string& name,
                               Spot spot) {
    constexpr std::size_t most_candidates = 100;
    std::vector<std::string> names;
    for (auto at = groups.begin(); at != groups.end() && names.size() < most_candidates; ++at)
        names.push_back(at->second.name());
    report.add("unknown-time-group", spot,
               fmt::format("no action has a group named '{}', so the set always starts at 0", name),
               spelling_hint(name, names));
}

void check_time_sources(IniReport& report, const CheckedAction& checked, const Groups& groups) {
    std::unordered_map<std::string, const Definition*> earlier;
    for (std::size_t i = 0; i < checked.spots.size(); ++i) {
        const Definition& definition = checked.action.definitions[i];
        const std::string source = to_lower(definition.time_group);
        const Spot spot = checked.spots[i].time_source;
        const bool has_source = definition.time_mode == action::TimeMode::match_specified_group;
        if (has_source && !groups.contains(source))
            report_unknown_time_group(report, groups, definition.time_group, spot);

        const auto replacer = has_source ? earlier.find(source) : earlier.end();
        const GroupUse* replaced =
            replacer == earlier.end() ? nullptr
                                      : groups.at(source).use_with_other_set(replacer->second->set);
        if (replaced != nullptr)
            report.add(
                "time-group-order", spot,
                fmt::format("going from {} to {}, an earlier definition has already {} the "
                            "group '{}', so '{}' restarts at 0",
                            replaced->action->label, checked.label,
                            replacer->second->fades() ? "begun to fade" : "stopped",
                            definition.time_group, definition.set),
                fmt::format("put this definition before the one for '{}'", definition.time_group));
        earlier.emplace(to_lower(definition.group), &definition);
    }
}

/// Finds the groups that play on by mistake. The odd one out gets the finding: an action that omits
/// what most have, or a group that few have.
class LeftPlaying {
public:
    LeftPlaying(IniReport& report, const std::vector<CheckedAction>& actions, const Groups& groups)
        : report_(report), groups_(groups) {
        for (const CheckedAction& checked : actions)
            if (checked.is_whole) whole_.emplace_back(&checked, group_names_of(checked));
        for (const auto& [name, group] : groups)
            if (2 * group.uses.size() >= actions.size()) common_.push_back(name);
    }

    Misspellings check() {
        for (const auto& [checked, names] : whole_) check_omissions(*checked, names);
        for (const auto& [name, group] : groups_)
            if (!std::ranges::binary_search(common_, name) && !misspelt_.contains(name))
                check_rare_group(name, group);
        return misspelt_;
    }

private:
    using Names = std::unordered_set<std::string>;

    void check_omissions(const CheckedAction& checked, const Names& names) {
        std::vector<std::string> omitted;
        for (const std::string& name : common_)
            if (!names.contains(name) && !misspelt_.contains(name))
                omitted.push_back(groups_.at(name).name());
        for (std::size_t i = 0; i < checked.spots.size() && !omitted.empty(); ++i)
            check_misspelling(checked.action.definitions[i].group, checked.spots[i].group, omitted);
        if (omitted.empty()) return;

        const GroupUse& starter = groups_.at(to_lower(omitted.front())).uses.front();
        report_.add("group-left-playing", checked.name,
                    fmt::format("{} omits the group{} '{}': after {}, '{}' keeps playing",
                                checked.label, omitted.size() > 1 ? "s" : "", join(omitted, "', '"),
                                starter.action->label, starter.definition->set));
    }

    /// A group that no other action has, in place of one that they do.
    void check_misspelling(const std::string& name, Spot spot, std::vector<std::string>& omitted) {
        if (groups_.at(to_lower(name)).uses.size() > 1) return;
        const auto close = name.empty() ? omitted.front() : nearest_match(name, omitted);
        if (!close) return;
        std::erase(omitted, *close);
        misspelt_.emplace(to_lower(name), *close);
        report_.add(
            "group-left-playing", spot,
            fmt::format("no other action has {}, so its set and that of '{}' keep playing "
                        "over each other",
                        name.empty() ? "a group without a name" : "the group '" + name + "'",
                        *close),
            fmt::format("did you mean the group '{}'?", *close));
    }

    void check_rare_group(const std::string& name, const Group& group) {
        const auto omitter = std::ranges::find_if(
            whole_, [&](const auto& other) { return !other.second.contains(name); });
        if (omitter == whole_.end()) return;
        const GroupUse& use = group.uses.front();
        report_.add("group-left-playing", use.spot,
                    fmt::format("most actions omit the group '{}': going from {} to {}, '{}' keeps "
                                "playing",
                                group.name(), use.action->label, omitter->first->label,
                                use.definition->set));
    }

    IniReport& report_;
    const Groups& groups_;
    std::vector<std::pair<const CheckedAction*, Names>> whole_;
    std::vector<std::string> common_;  ///< Sorted.
    Misspellings misspelt_;
};

void check_tracks(IniReport& report, const std::vector<CheckedAction>& actions,
                  const Misspellings& misspelt, std::size_t tracks) {
    std::vector<action::Action> plain;
    plain.reserve(actions.size());
    for (const CheckedAction& checked : actions)
        for (Definition& definition : plain.emplace_back(checked.action).definitions)
            if (const auto meant = misspelt.find(to_lower(definition.group));
                meant != misspelt.end())
                definition.group = meant->second;
    const action::Transition busiest = action::busiest_transition(plain);
    if (busiest.tracks <= tracks) return;

    const CheckedAction& to = actions[busiest.to];
    const std::string change =
        busiest.from == no_index
            ? to.label
            : fmt::format("going from {} to {}", actions[busiest.from].label, to.label);
    report.add("too-few-tracks", to.name,
               fmt::format("{} needs {} tracks and the mixer has {}, so the game corrupts memory",
                           change, busiest.tracks, tracks),
               "no other single transition needs more");
}

}  // namespace

void check_transitions(IniReport& report, const std::vector<CheckedAction>& actions) {
    check_action_names(report, actions);
    const Groups groups = groups_of(actions);
    for (const CheckedAction& checked : actions) check_time_sources(report, checked, groups);
    const Misspellings misspelt = LeftPlaying(report, actions, groups).check();
    if (const auto tracks = report.options().tracks)
        check_tracks(report, actions, misspelt, *tracks);
}

}  // namespace rigmill::lint
