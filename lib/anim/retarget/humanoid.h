#pragma once

#include <array>
#include <optional>
#include <vector>

#include "lib/anim/retarget/skeleton.h"

namespace rigmill::retarget {

/// Shoulder, elbow and wrist, or hip, knee and ankle.
struct Limb {
    Index upper = no_index;
    Index lower = no_index;
    Index end = no_index;
};

/// The left one, then the right.
using LimbPair = std::array<Limb, 2>;

/// The joints that make a skeleton a figure with two arms and two legs.
struct Humanoid {
    LimbPair arms;
    LimbPair legs;
    Index hips = no_index;
    std::vector<Index> spine;  ///< Upwards, without the hips.
    std::vector<Index> neck;
    Index head = no_index;     ///< It may have none.
    bool is_mirrored = false;  ///< What it calls left is on its right, as its toes point.
};

/// Goes by the usual names of hands and feet, or else by two pairs of matching long chains.
std::optional<Humanoid> find_humanoid(const Skeleton& skeleton);

/// Finds the rest of a figure whose limbs are known. Nothing if they do not hang together.
std::optional<Humanoid> humanoid_with(const Skeleton& skeleton, const LimbPair& arms,
                                      const LimbPair& legs);

/// The chains below a hand, from the thumb to the little finger, as far as their names tell.
std::array<std::vector<Index>, 5> fingers_of(const Skeleton& skeleton, Index hand);

/// Halfway between the left and the right one of a joint, and from the right one to the left.
Vec3 middle_of(const Stance& stance, const LimbPair& limbs, Index Limb::*joint);
Vec3 span_of(const Stance& stance, const LimbPair& limbs, Index Limb::*joint);

/// From the ankles to the shoulders.
Vec3 upward_of(const Stance& stance, const Humanoid& figure);

/// From hip to ankle by way of the knee.
float leg_length(const Stance& stance, const Humanoid& figure);

}  // namespace rigmill::retarget
