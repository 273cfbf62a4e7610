#include "lib/action/transitions.h"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "lib/core/text.h"

namespace rigmill::action {
namespace {

/// An action's definitions by their group in lower case.
using ByGroup = std::unordered_map<std::string, const Definition*>;

/// How many of the old action's tracks play on or fade out beside the new action's.
std::size_t surviving_tracks(const ByGroup& from, const ByGroup& to) {
    return std::ranges::count_if(from, [&](const auto& playing) {
        const auto next = to.find(playing.first);
        return next == to.end() ||
               (next->second->fades() && next->second->set != playing.second->set);
    });
}

/// How the actions use one group.
struct GroupCensus {
    std::size_t actions = 0;
    const std::string* first_set = nullptr;
    bool has_other_sets = false;
};
using Census = std::unordered_map<std::string, GroupCensus>;

/// No action leaves more surviving tracks than this, which spares most of the search.
std::size_t most_surviving(const ByGroup& to, const Census& census, std::size_t action_count,
                           std::size_t widest_action) {
    std::size_t groups = census.size();
    for (const auto& [name, definition] : to) {
        const GroupCensus& group = census.at(name);
        if (definition->fades() && group.has_other_sets) continue;
        --groups;
        if (group.actions == action_count) --widest_action;
    }
    return std::min(groups, widest_action);
}

}  // namespace

Transition busiest_transition(std::span<const Action> actions) {
    std::vector<ByGroup> groups(actions.size());
    Census census;
    std::size_t widest = 0;
    for (Index i = 0; i < actions.size(); ++i) {
        for (const Definition& definition : actions[i].definitions)
            groups[i].emplace(to_lower(definition.group), &definition);
        for (const auto& [name, definition] : groups[i]) {
            GroupCensus& group = census[name];
            if (group.actions++ == 0) group.first_set = &definition->set;
            if (definition->set != *group.first_set) group.has_other_sets = true;
        }
        widest = std::max(widest, groups[i].size());
    }

    Transition busiest;
    for (Index to = 0; to < actions.size(); ++to) {
        const std::size_t own = groups[to].size();
        if (own > busiest.tracks) busiest = {no_index, to, own};
        const std::size_t bound = own + most_surviving(groups[to], census, actions.size(), widest);
        for (Index from = 0; from < actions.size() && busiest.tracks < bound; ++from) {
            const std::size_t tracks = own + surviving_tracks(groups[from], groups[to]);
            if (tracks > busiest.tracks) busiest = {from, to, tracks};
        }
    }
    return busiest;
}

}  // namespace rigmill::action
