#include "lib/action/transitions.h"

#include <algorithm>
#include <string>
#include <unordered_map>
#include <unordered_set>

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

}  // namespace

Transition busiest_transition(std::span<const Action> actions) {
    std::vector<ByGroup> groups(actions.size());
    std::unordered_set<std::string> all_groups;
    std::size_t widest = 0;
    for (Index i = 0; i < actions.size(); ++i) {
        for (const Definition& definition : actions[i].definitions) {
            groups[i].emplace(to_lower(definition.group), &definition);
            all_groups.insert(to_lower(definition.group));
        }
        widest = std::max(widest, groups[i].size());
    }

    Transition busiest;
    for (Index to = 0; to < actions.size(); ++to) {
        const std::size_t own = groups[to].size();
        if (own > busiest.tracks) busiest = {no_index, to, own};

        // No pair can beat this bound, which spares most of the search.
        const std::size_t fading =
            std::ranges::count_if(actions[to].definitions, &Definition::fades);
        const std::size_t bound = own + std::min(widest, fading + all_groups.size() - own);
        for (Index from = 0; from < actions.size() && busiest.tracks < bound; ++from) {
            const std::size_t tracks = own + surviving_tracks(groups[from], groups[to]);
            if (tracks > busiest.tracks) busiest = {from, to, tracks};
        }
    }
    return busiest;
}

}  // namespace rigmill::action
