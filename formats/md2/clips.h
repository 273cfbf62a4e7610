#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/scene/clip.h"

namespace rigmill::md2 {

struct NamedRun {
    std::string name;
    Index first = 0;
    Index count = 0;
    Playback playback = Playback::unspecified;
};

/// The clips that frame names such as "run1" or "pain201" spell. Every frame is in exactly one,
/// and their names are distinct.
std::vector<NamedRun> runs_from_names(std::span<const std::string> frame_names);

}  // namespace rigmill::md2
