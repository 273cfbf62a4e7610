#pragma once

#include <string_view>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/scene/scene.h"

// Getting a model ready to travel.
namespace rigmill::route {

/// Leaves the model only the clip that is `wanted`, by name or as "#N", or for "none" no clip. An
/// empty name picks one that is called like a way to travel, or else the first. Vertex frames that
/// only other clips showed go with them.
void keep_one_clip(Scene& model, std::string_view wanted, Diagnostics& diagnostics);

/// Takes out of the model's first clip any travel of its own, which would add to the route's.
void play_in_place(Scene& model, Diagnostics& diagnostics);

/// The clip over and over for so many seconds. If it `should_end_whole`, its speed may change by an
/// eighth for that; otherwise the last run is cut short.
Clip played_for(Clip clip, double seconds, bool should_end_whole, const Limits& limits);

}  // namespace rigmill::route
