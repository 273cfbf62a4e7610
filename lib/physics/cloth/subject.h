#pragma once

#include "lib/anim/pose.h"
#include "lib/core/diagnostic.h"
#include "lib/physics/cloth/fabric.h"
#include "lib/physics/cloth/parameters.h"

namespace rigmill::physics::cloth {

/// The mesh of that name, or the one that a node of that name holds, or for "#N" the one at that
/// position from 0. An empty name is for the only one. Throws an Error that lists them otherwise.
MeshInstance choose_mesh(const Scene& scene, std::string_view name);

/// Follows the mesh's name in that of the node that holds fitted bones.
constexpr const char* fitted_root_ending = "_bones";

/// The mesh that is simulated, and how it hangs on the model.
struct Subject {
    MeshInstance instance;
    Fabric fabric;
    std::vector<double> masses;      ///< For each point, 0 for a pin.
    std::vector<double> clearances;  ///< For each point, how far it stays from colliders.
    std::vector<Index> pins;
    Index pin_to = no_index;
    Mat4 into_pin_to{1};           ///< From the world, at rest.
    Index fitted_root = no_index;  ///< If an earlier bake gave it bones, what they hang below.

    /// Where the points would be without a simulation.
    Places places_in(const Scene& scene, const Pose& pose) const;

    /// The nodes that those places depend on.
    std::vector<Index> carriers(const Scene& scene) const;
};

/// Throws an Error if the mesh has no edges, or the parameters do not fit it.
Subject subject_of(const Scene& scene, MeshInstance instance, const Parameters& parameters,
                   Diagnostics& diagnostics);

}  // namespace rigmill::physics::cloth
