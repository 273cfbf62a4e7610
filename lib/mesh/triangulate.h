#pragma once

#include <vector>

#include "lib/scene/mesh.h"

namespace rigmill {

/// A mesh's polygons as triangles. Lines and points give none.
struct Triangulation {
    std::vector<Index> corners;  ///< Three for each triangle, into Mesh::corners.
    std::vector<Index> faces;    ///< The face that each triangle is part of.
};

/// A polygon becomes a fan, as in Direct3D, unless that would fold over: then ears are clipped.
Triangulation triangulation_of(const Mesh& mesh);

/// Leaves the mesh with triangles alone: polygons are cut up, and lines and points removed.
void triangulate(Mesh& mesh);

}  // namespace rigmill
