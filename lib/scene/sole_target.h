#pragma once

#include "lib/scene/clip.h"

namespace rigmill {

/// The target that the weights show alone and in full, or no_index.
inline Index sole_target(const MorphWeights& weights) {
    return weights.size() == 1 && weights[0].weight == 1 ? weights[0].target : no_index;
}

inline bool is_vertex_frame(const Key<MorphWeights>& key) {
    return sole_target(key.value) != no_index;
}

}  // namespace rigmill
