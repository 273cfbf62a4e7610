#pragma once

#include <span>
#include <vector>

#include "lib/mesh/triangulate.h"

namespace rigmill {

/// The polygons of a surface that are not flat. Each way to cut such a polygon into triangles gives
/// another surface, and no format says which is meant.
class WarpedPolygons {
public:
    /// Call it for the surface's meshes in order. Their triangles are numbered on from 0.
    void add(const Mesh& mesh, const Triangulation& cut);

    /// Whether the surface's `triangle` is part of a warped polygon that could also be cut to give
    /// the triangle with these three corners, facing the same way.
    bool could_give(Index triangle, std::span<const Vec3> corners, float radius) const;

    /// By how much other cuts could change the surface's area.
    double area_leeway() const { return area_leeway_; }

private:
    std::vector<std::vector<Vec3>> outlines_;
    std::vector<Index> outline_of_triangle_;
    double area_leeway_ = 0;
};

}  // namespace rigmill
