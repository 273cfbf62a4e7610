#pragma once

#include <span>

#include "lib/core/limits.h"
#include "lib/scene/scene.h"

namespace rigmill::action {

struct WeightedClip {
    Index clip = no_index;
    double weight = 1;
};

struct BlendOptions {
    /// The first layer is the base, and each other adds its difference from the rest pose.
    bool additive = false;
    /// Stretch the layers to one length, so that the steps of a walk and a run fall together.
    bool sync = false;
    double fps = 0;  ///< 0 for that of the finest layer, and at least 30.
    Limits limits;
};

/// One clip that plays the layers at once, as the mixer would. It lasts as long as the longest,
/// and shorter ones repeat unless they play once. It has the events of the heaviest layer, or if
/// it is additive those of all. Throws a usage Error if no layer has any weight.
Clip blend_clips(const Scene& scene, std::span<const WeightedClip> layers,
                 const BlendOptions& options = {});

}  // namespace rigmill::action
