#include "lib/scene/hierarchy.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill {

std::vector<std::vector<Index>> children_of_nodes(const Scene& scene) {
    std::vector<std::vector<Index>> children(scene.nodes.size());
    for (Index i = 0; i < count_of(scene.nodes); ++i)
        if (scene.nodes[i].parent != no_index) children[scene.nodes[i].parent].push_back(i);
    return children;
}

void mark_with_ancestors(const Scene& scene, Index node, std::vector<bool>& marks) {
    for (; node != no_index && !marks[node]; node = scene.nodes[node].parent) marks[node] = true;
}

std::vector<Index> parents_first_order(std::span<const Index> parents) {
    std::vector<Index> order;
    std::vector<Index> reached_from(parents.size(), no_index);
    for (Index start = 0; start < count_of(parents); ++start) {
        const auto placed = std::ssize(order);
        Index node = start;
        for (; node != no_index && reached_from[node] == no_index; node = parents[node]) {
            reached_from[node] = start;
            order.push_back(node);
        }
        if (node != no_index && reached_from[node] == start && std::ssize(order) > placed)
            throw Error("cyclic-hierarchy", {}, fmt::format("node {} is its own ancestor", node));
        std::reverse(order.begin() + placed, order.end());
    }
    return order;
}

NodesByName::NodesByName(const Scene& scene) {
    for (Index i = 0; i < count_of(scene.nodes); ++i)
        if (!scene.nodes[i].name.empty()) nodes_.try_emplace(scene.nodes[i].name, i);
}

Index NodesByName::find(const std::string& name) const {
    const auto found = nodes_.find(name);
    return found == nodes_.end() ? no_index : found->second;
}

Index find_node(const Scene& scene, std::string_view name) {
    std::vector<std::string> names;
    for (const Node& node : scene.nodes) {
        names.push_back(to_utf8(node.name, scene.source.codepage));
        if (names.back() == name) return count_of(names) - 1;
    }
    throw Error("unknown-node", {}, fmt::format("there is no node '{}'", name),
                spelling_hint(name, names, "info --nodes lists them"));
}

}  // namespace rigmill
