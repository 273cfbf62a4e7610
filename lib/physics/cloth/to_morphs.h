#pragma once

#include "lib/physics/cloth/motion.h"

namespace rigmill::physics::cloth {

/// Gives the mesh normals that can bend with it: one for each point, or several at a crease. A flat
/// sheet often has a single one for all its corners.
void give_points_own_normals(Mesh& mesh, const Fabric& fabric);

/// Adds a morph target for each frame, in the space that the mesh has before its skin or node
/// moves it, and returns the track that shows them in turn. Call give_points_own_normals first.
MorphTrack add_frames_as_morphs(Scene& scene, const Subject& subject, const Backdrop& backdrop,
                                const std::vector<Frame>& frames);

}  // namespace rigmill::physics::cloth
