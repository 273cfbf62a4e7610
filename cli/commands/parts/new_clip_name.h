#pragma once

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill::cli {

/// The name for a new clip: `wanted`, or if that is taken a similar one, which a note tells of.
std::string new_clip_name(const Scene& scene, const std::string& wanted, Diagnostics& diagnostics);

}  // namespace rigmill::cli
