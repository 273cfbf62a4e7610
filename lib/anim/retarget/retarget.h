#pragma once

#include <string_view>
#include <vector>

#include "lib/anim/retarget/pairing.h"
#include "lib/core/limits.h"

namespace rigmill::retarget {

/// What retarget_clips decided, for the user to check.
struct Summary {
    struct Pair {
        Index source = no_index;
        Index target = no_index;
        Reason reason = Reason::map;
    };

    std::vector<Pair> pairs;            ///< In the order of the targets.
    std::vector<Index> unused_sources;  ///< Joints that have keys, and drive nothing.
    std::vector<Index> unused_targets;  ///< Joints that nothing drives.
    float scale = 1;                    ///< Of the root's travel.
    bool is_mirrored = false;
};

/// As merge_clips, for a source with another skeleton. The model's joints turn as their partners
/// do, and keep their own lengths. Throws an Error if no moving joint finds a partner.
Summary retarget_clips(Scene& model, const Scene& source, const std::vector<MappedName>& map,
                       std::string_view fallback_name, Diagnostics& diagnostics,
                       const Limits& limits = {});

}  // namespace rigmill::retarget
