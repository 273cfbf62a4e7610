#pragma once

#include <functional>

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill::lint {

/// Says where in its file the part of a scene with that origin is.
using LocateOrigin = std::function<Location(Index origin)>;

/// Warns of what is valid in a scene but goes wrong in a game.
void check_scene(const Scene& scene, std::size_t max_influences, const LocateOrigin& locate,
                 Diagnostics& diagnostics);

}  // namespace rigmill::lint
