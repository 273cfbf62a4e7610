#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lib/scene/index.h"
#include "lib/scene/transform.h"

namespace rigmill {

/// Gives an inverse bind matrix to each node whose tree has one. A node without weights is bound
/// where its rest transform puts it from a bound neighbour, so that an editor shows one connected
/// skeleton. Each array has an element for each node, and a parent may come after its child.
void extend_bind_pose(std::vector<std::optional<Mat4>>& inverse_binds,
                      std::span<const Index> parents, std::span<const Mat4> rests);

}  // namespace rigmill
