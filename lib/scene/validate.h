#pragma once

#include <string>
#include <vector>

#include "lib/scene/scene.h"

namespace rigmill {

/// A sentence for each invariant that the scene breaks: indices in range, parallel arrays of equal
/// length, parents first, finite numbers, keys in order. Readers return only scenes that break
/// none, and the rest of the library relies on that.
std::vector<std::string> broken_invariants(const Scene& scene);

struct BrokenInvariant {
    /// Arithmetic on sound numbers can overflow, whereas the others are mistakes of structure.
    enum class Kind { structure, not_finite };

    Kind kind = Kind::structure;
    std::string sentence;
};

/// The same, each with its kind.
std::vector<BrokenInvariant> find_broken_invariants(const Scene& scene);

}  // namespace rigmill
