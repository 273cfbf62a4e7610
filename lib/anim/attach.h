#pragma once

#include <string_view>

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill {

/// Hangs `part` on a node of `model`, with its origin at the node and along its axes. A clip of the
/// part joins the model's clip of the same name, and otherwise becomes a clip of its own. One
/// without a name is called `part_name`. A `placement` other than the identity gets a node of that
/// name between the two.
void attach_part(Scene& model, Scene part, Index node, std::string_view part_name,
                 const Srt& placement, Diagnostics& diagnostics);

}  // namespace rigmill
