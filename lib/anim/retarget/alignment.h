#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lib/anim/retarget/pairing.h"

namespace rigmill::retarget {

/// How two skeletons correspond, whatever their bones' axes and the poses that they were made in.
struct Alignment {
    /// Carries the source's world into the target's: `turn`, then `scale`, then a shift.
    Mat4 travel{1};
    Mat3 turn{1};  ///< It mirrors if just one of two figures is mirrored.
    float scale = 1;

    /// The rest poses have the same shape, so that every joint can follow its source exactly.
    bool is_same_shape = false;

    /// The poses that motion is measured from.
    Stance source;
    Stance target;

    /// For each node of the target, what turns it from its own pose into the source's, in the
    /// space of the source's.
    std::vector<Mat3> corrections;
};

/// If the two are one skeleton, at any size and under any names, which joint is which.
std::optional<Pairing> pair_as_twins(const Skeleton& source, const Skeleton& target,
                                     std::span<const MappedNode> map);

/// There must be at least one pair.
Alignment align(const Skeleton& source, const Skeleton& target, const Pairing& pairs);

}  // namespace rigmill::retarget
