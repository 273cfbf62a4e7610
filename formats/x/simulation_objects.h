#pragma once

#include <vector>

#include "lib/anim/environment.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

// What an .X file says about simulating it. A scene has no place for that, so these functions look
// in the document that it was read from, and find nothing in a scene from another format. What they
// use no longer counts as dropped when the result is written.
namespace rigmill::x {

/// Every CollisionPlane, CollisionSphere and CollisionCapsule. One in a Frame follows it.
std::vector<Collider> use_colliders(Scene& scene, Diagnostics& diagnostics);

struct ClothObjects {
    std::vector<double> masses;  ///< One for each position, 0 for a pin; or empty.
    std::vector<Index> springs;  ///< Pairs of positions.
};

/// The ClothMasses and ClothSprings that are nearest to the mesh: in it, in a Frame around it, or
/// at the top level. Those that do not fit it are left out, with a warning.
ClothObjects use_cloth_objects(Scene& scene, Index mesh, Diagnostics& diagnostics);

/// Whether a ClothMasses object within its reach has a mass for each of its positions.
bool has_cloth_masses(const Scene& scene, Index mesh);

}  // namespace rigmill::x
