#pragma once

#include <span>
#include <vector>

#include "lib/scene/index.h"

namespace rigmill {

/// values[i] for each i in `picks`. An empty array stays empty, as optional arrays should.
template <class T>
std::vector<T> gather(const std::vector<T>& values, std::span<const Index> picks) {
    std::vector<T> picked;
    if (values.empty()) return picked;
    picked.reserve(picks.size());
    for (const Index i : picks) picked.push_back(values[i]);
    return picked;
}

/// The positions of an array's elements, grouped by their value: a counting sort.
class IndexGroups {
public:
    /// Every key is below `key_count`.
    IndexGroups(std::span<const Index> keys, std::size_t key_count)
        : starts_(key_count + 2), members_(keys.size()) {
        for (const Index key : keys) ++starts_[key + 2];
        for (std::size_t i = 2; i < starts_.size(); ++i) starts_[i] += starts_[i - 1];
        for (Index i = 0; i < count_of(keys); ++i) members_[starts_[keys[i] + 1]++] = i;
    }

    /// Every i with keys[i] == key, ascending.
    std::span<const Index> operator[](Index key) const {
        return {members_.data() + starts_[key], members_.data() + starts_[key + 1]};
    }

private:
    std::vector<Index> starts_;
    std::vector<Index> members_;
};

}  // namespace rigmill
