#pragma once

#include <string>
#include <vector>

#include "lib/scene/scene.h"
#include "lib/tree/properties.h"

// Tree entities in and out, for those who need nothing else of the format.
namespace rigmill::iwf {

struct NamedTree {
    std::string name;
    TreeProperties properties;
};

/// In the order of the file; none if the scene was not read from an IWF file.
std::vector<NamedTree> tree_entities(const Scene& scene);

/// A level with that one entity at its origin, to be written as an .iwf.
Scene level_with_tree(const NamedTree& tree);

}  // namespace rigmill::iwf
