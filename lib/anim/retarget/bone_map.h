#pragma once

#include <string>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill::retarget {

/// A user's word on which node of a model a source's node drives. The names are UTF-8.
struct MappedName {
    std::string source;
    std::string target;  ///< Empty to leave the source's node out.
    Location where;
};

struct MappedNode {
    Index source = no_index;
    Index target = no_index;  ///< no_index to leave the source's node out.
};

/// Finds the nodes, by their exact names or else without prefix, case and punctuation. Throws an
/// Error for a name that finds none, and for a node that is named twice.
std::vector<MappedNode> resolve_map(const std::vector<MappedName>& map, const Scene& source,
                                    const Scene& model);

/// Renames the source's nodes after the model's, so that merge_clips binds them as the map says.
void rename_as_mapped(Scene& source, const Scene& model, const std::vector<MappedName>& map);

}  // namespace rigmill::retarget
