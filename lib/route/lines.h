#pragma once

#include "lib/route/route.h"
#include "lib/scene/scene.h"

namespace rigmill::route {

/// A route for each chain of lines in the scene's meshes, in world space and with the name of its
/// node or mesh, which need not be unique. A chain runs the way that its first line does; the
/// others may come in any order and direction.
std::vector<Route> routes_along_lines(const Scene& scene);

}  // namespace rigmill::route
