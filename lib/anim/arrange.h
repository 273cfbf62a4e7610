#pragma once

#include <string>
#include <utility>
#include <vector>

#include "lib/scene/scene.h"

namespace rigmill {

/// Clips are named as find_clip takes them, and always as they are before any of this.
struct ClipArrangement {
    std::vector<std::pair<std::string, std::string>> renames;
    std::vector<std::string> dropped;
    std::vector<std::string> kept;   ///< If any, all others are dropped.
    std::vector<std::string> order;  ///< These come first; the others follow as they were.
    std::vector<std::string> reversed;
};

/// Throws an Error, and changes nothing, if a clip is unknown or a new name is taken.
void arrange_clips(Scene& scene, const ClipArrangement& arrangement);

}  // namespace rigmill
