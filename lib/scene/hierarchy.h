#pragma once

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "lib/scene/scene.h"

namespace rigmill {

/// Each node's children, in order.
std::vector<std::vector<Index>> children_of_nodes(const Scene& scene);

/// Marks a node, which may be no_index, and all above it. It stops at one that is marked already.
void mark_with_ancestors(const Scene& scene, Index node, std::vector<bool>& marks);

/// For readers of files that list nodes in any order: the indices of `parents` (each an index or
/// no_index) arranged so that parents come first, and otherwise as they were. Throws on a cycle.
std::vector<Index> parents_first_order(std::span<const Index> parents);

/// Finds nodes by their exact name; of several with one name, the first.
class NodesByName {
public:
    explicit NodesByName(const Scene& scene);

    /// no_index if there is none.
    Index find(const std::string& name) const;

private:
    std::unordered_map<std::string, Index> nodes_;
};

/// The node that a user means by a UTF-8 name. Throws an Error with a near match if there is none.
Index find_node(const Scene& scene, std::string_view name);

}  // namespace rigmill
