#pragma once

#include <vector>

#include "lib/scene/scene.h"

namespace rigmill {

struct PropertyValue {
    AnimatedProperty property;
    Vec2 value{0};
};

/// A scene at one instant.
struct Pose {
    std::vector<Mat4> local;                ///< Per node, relative to its parent.
    std::vector<Mat4> world;                ///< Per node.
    std::vector<MorphWeights> morphs;       ///< Per mesh.
    std::vector<PropertyValue> properties;  ///< Only those that the clip changes.
};

Pose rest_pose(const Scene& scene);

/// Nodes that the clip does not move are at rest. Time does not wrap: the end poses hold.
Pose pose_at(const Scene& scene, const Clip& clip, double tick);

/// Recomputes `world` from `local`.
void update_world(const Scene& scene, Pose& pose);

}  // namespace rigmill
