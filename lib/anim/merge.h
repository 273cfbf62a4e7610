#pragma once

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill {

/// Adds the clips of `source` to `model`, each at its own tick rate. Tracks find their nodes by
/// name, exactly or else by letters and digits alone; those that find none are dropped with a
/// warning. A clip without a name gets `fallback_name`, and names are made unique. Throws an Error
/// if there is no clip, or if nothing in one finds its place.
void merge_clips(Scene& model, const Scene& source, std::string_view fallback_name,
                 Diagnostics& diagnostics);

}  // namespace rigmill
