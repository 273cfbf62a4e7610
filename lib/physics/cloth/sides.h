#pragma once

#include "lib/physics/cloth/fabric.h"
#include "lib/scene/scene.h"

// Cloth is seen from both sides. Neither function touches a face that was modelled with a back.
namespace rigmill::physics::cloth {

/// Makes the materials of the mesh's faces two-sided, and adds one for faces that have none.
void make_two_sided(Scene& scene, Index mesh, const Fabric& fabric);

/// For formats without such materials: repeats the faces, turned over and with vertices of their
/// own, which come after the others. Call give_points_own_normals first, and use `fabric` no more.
void add_back_faces(Mesh& mesh, const Fabric& fabric);

}  // namespace rigmill::physics::cloth
