#pragma once

#include <vector>

#include "lib/compare/pairing.h"

namespace rigmill {

/// One of two clips that are compared.
struct ComparedClip {
    const Scene& scene;
    const Clip& clip;
};

/// In seconds: every key of either clip and the times halfway between. If those are more than
/// `most`, it takes so many evenly, and adds a few at which single tracks differ the most. `nodes`
/// pairs the nodes that the clips move.
std::vector<double> times_to_compare(const ComparedClip& a, const ComparedClip& b,
                                     const IndexPairs& nodes, float model_size, std::size_t most);

}  // namespace rigmill
