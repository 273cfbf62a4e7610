#pragma once

#include <vector>

#include "lib/scene/scene.h"

namespace rigmill::x {

/// A frame that others refer to was read as a node in each of them. For each such repeat this gives
/// the first node of its frame, and for any other node no_index. If an edit has set any repeat
/// apart from its first, none counts as one, and all are written as frames of their own.
std::vector<Index> repeated_frames(const Scene& scene);

}  // namespace rigmill::x
