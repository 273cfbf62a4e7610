#pragma once

#include <vector>

#include "lib/physics/flesh.h"
#include "lib/physics/ragdoll/parameters.h"

namespace rigmill::ragdoll {

using physics::Turn;
using physics::Vector;

/// A skinned character at the moment when it starts to fall.
struct Figure {
    /// The scene must outlive it. Throws an Error if it has no skin, or the clip no such moment.
    Figure(const Scene& model, const RagdollStart& start);

    const Scene& scene;
    const Clip* clip;  ///< Null for the rest pose.
    double tick = 0;
    Pose rest;
    Pose pose;
    physics::FleshOfNodes flesh;
    double size = 0;  ///< The longest side of the skin: a person's height.

    Index node_count() const { return count_of(scene.nodes); }
    Index parent(Index node) const { return scene.nodes[node].parent; }
    Vector place(Index node) const { return Vec3(pose.world[node][3]); }

    /// So many seconds after the start, as the clip goes on.
    Pose pose_after(double seconds) const;

    /// How a node has turned in the world from the rest pose to the start.
    Turn turn_from_rest(Index node) const;

    /// How far the ground lies along `up`: under the skin at the start and through most of the
    /// clip, so that a figure in mid-jump falls to where it took off.
    double ground_level(const Vector& up) const;
};

/// How a transform is turned against another.
Turn turn_of_change(const Mat4& from, const Mat4& to);

}  // namespace rigmill::ragdoll
