#pragma once

#include <string_view>

#include "lib/scene/scene.h"

namespace rigmill {

/// find_clip, or for an empty name the only clip. Throws an Error if there are none or several.
Index choose_clip(const Scene& scene, std::string_view name);

}  // namespace rigmill
