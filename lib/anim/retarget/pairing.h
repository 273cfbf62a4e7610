#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lib/anim/retarget/bone_map.h"
#include "lib/anim/retarget/humanoid.h"

namespace rigmill::retarget {

/// Why two joints were paired, from the surest reason to the least sure.
enum class Reason { map, body_part, name, place };

/// Which joint of a source drives which of a target. No joint is in two pairs.
struct Pairing {
    struct Figures {
        Humanoid source;
        Humanoid target;
    };

    std::vector<Index> source_of;    ///< For each node of the target; no_index if it has none.
    std::vector<Reason> reasons;     ///< Parallel to that.
    std::vector<Index> target_of;    ///< For each node of the source.
    std::optional<Figures> figures;  ///< If both are humanoids.
};

/// Goes by the map, and then by `first_reason` and the reasons after it.
Pairing pair_joints(const Skeleton& source, const Skeleton& target, std::span<const MappedNode> map,
                    Reason first_reason = Reason::body_part);

}  // namespace rigmill::retarget
