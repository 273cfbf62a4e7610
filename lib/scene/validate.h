#pragma once

#include <string>
#include <vector>

#include "lib/scene/scene.h"

namespace rigmill {

/// A sentence for each invariant that the scene breaks: indices in range, parallel arrays of equal
/// length, parents first, finite numbers, keys in order. Readers return only scenes that break
/// none, and the rest of the library relies on that.
std::vector<std::string> broken_invariants(const Scene& scene);

}  // namespace rigmill
