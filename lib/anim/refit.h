#pragma once

#include "lib/anim/drift.h"
#include "lib/anim/pose.h"

// For formats whose nodes hold less than ours. What a node may not have goes into its vertices
// instead, which is exact for as long as that part does not change.
namespace rigmill {

enum class NodeFit {
    components,  ///< Scale, rotation and translation.
    unmirrored,  ///< The same, with no mirror in world space.
    rigid        ///< Rotation and translation.
};

/// A scene of the same nodes, without meshes, whose rests and keys are components that obey `fit`.
/// Its rest pose stands for `bind` and its one clip for `clip`: vertices placed in the world by
/// `bind`, and attached to the new nodes there, move as they did.
Scene refit_nodes(const Scene& scene, const Clip& clip, const Pose& bind, NodeFit fit);

/// Replaces each key between whole ticks with samples at the whole ticks around it.
void move_keys_to_whole_ticks(Clip& clip);

/// Where refitted nodes follow the old ones worst, at the ticks of the clip's keys: of a very long
/// clip, at evenly spread ones.
Drift worst_drift(const Scene& scene, const Clip& clip, const Pose& bind, const Scene& refitted);

}  // namespace rigmill
