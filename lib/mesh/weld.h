#pragma once

#include "lib/scene/mesh.h"

namespace rigmill {

/// Joins the positions that are at exactly one place in every pose: at rest, in each morph target
/// and by their weights. Nothing looks different, since corners keep their own normals, UVs and
/// colours; equal ones of those are joined too.
void weld_vertices(Mesh& mesh);

}  // namespace rigmill
