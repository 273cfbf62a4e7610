#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "lib/scene/scene.h"

namespace rigmill::lint {

/// The little that action files need to know of a model, so that the model itself can go.
class KnownSets {
public:
    explicit KnownSets(const Scene& scene);

    // Each gives no_index if there is none.
    Index find(const std::string& name) const;
    Index find_ignoring_case(const std::string& name) const;

    /// The one set whose name differs from this at most in letter case. Null for none or several.
    const std::string* only_spelling_of(const std::string& name) const;

    double last_tick_of(Index set) const { return last_ticks_[set]; }

    /// Whether the model's one clip is a timeline that nobody has named.
    bool needs_splitting() const;

    const std::string& file() const { return file_; }

    /// For a name that is no set: the near one, or else some of those there are.
    std::string suggestion_for(const std::string& name) const;

private:
    std::string file_;
    std::vector<std::string> names_;
    std::vector<double> last_ticks_;
    std::unordered_map<std::string, std::vector<Index>> by_lower_name_;
};

}  // namespace rigmill::lint
