#pragma once

#include <map>
#include <optional>
#include <string>

#include "lib/anim/named_weights.h"
#include "lib/speech/shapes.h"

// Recognises a face's targets by their names.
namespace rigmill::speech {

struct FoundShapes {
    ShapeSet set = shape_sets[0];
    /// By the set's own spelling. no_index is the mesh without any weight.
    std::map<std::string, Index> targets;
};

/// The set that the face has most of. Letter case and punctuation do not count, and the names may
/// share any prefix, such as "viseme_". Nothing if too few fit to be sure.
std::optional<FoundShapes> find_shapes(const NamedTargets& targets);

/// The target that closes both eyes, or else one for each. Empty if there is none.
MorphWeights find_blink(const NamedTargets& targets);

}  // namespace rigmill::speech
