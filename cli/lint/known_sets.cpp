#include "cli/lint/known_sets.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/action/actions.h"
#include "lib/anim/timeline.h"
#include "lib/core/paths.h"
#include "lib/core/text.h"

namespace rigmill::lint {

KnownSets::KnownSets(const Scene& scene)
    : file_(scene.source.files.empty() ? "the model" : base_name(scene.source.files.front())),
      names_(action::set_names(scene)) {
    for (Index i = 0; i < names_.size(); ++i) {
        last_ticks_.push_back(last_tick(scene.clips[i]));
        by_lower_name_[to_lower(names_[i])].push_back(i);
    }
}

Index KnownSets::find(const std::string& name) const {
    if (const auto found = by_lower_name_.find(to_lower(name)); found != by_lower_name_.end())
        for (const Index set : found->second)
            if (names_[set] == name) return set;
    return no_index;
}

Index KnownSets::find_ignoring_case(const std::string& name) const {
    const auto found = by_lower_name_.find(to_lower(name));
    return found == by_lower_name_.end() ? no_index : found->second.front();
}

const std::string* KnownSets::only_spelling_of(const std::string& name) const {
    const auto found = by_lower_name_.find(to_lower(name));
    if (found == by_lower_name_.end() || found->second.size() > 1) return nullptr;
    return &names_[found->second.front()];
}

bool KnownSets::needs_splitting() const {
    return names_.size() == 1 && (names_[0].empty() || names_[0] == timeline_name);
}

std::string KnownSets::suggestion_for(const std::string& name) const {
    if (const auto close = nearest_match(name, names_))
        return fmt::format("{} has a set named '{}'", file_, *close);
    if (names_.empty()) return file_ + " has no animation sets";

    const std::size_t listed = std::min<std::size_t>(names_.size(), 8);
    return fmt::format("{} has '{}'{}", file_, join(std::span(names_).first(listed), "', '"),
                       listed < names_.size() ? " and others" : "");
}

}  // namespace rigmill::lint
