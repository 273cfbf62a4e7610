#pragma once

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill::cli {

/// `wanted`, or with a note one like it if the scene has such a clip already.
std::string new_clip_name(const Scene& scene, const std::string& wanted, Diagnostics& diagnostics);

}  // namespace rigmill::cli
