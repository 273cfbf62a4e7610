#pragma once

#include <array>
#include <span>
#include <vector>

#include "lib/anim/collision/vector.h"
#include "lib/scene/mesh.h"

namespace rigmill::physics::cloth {

using Edge = std::array<Index, 2>;
using Triangle = std::array<Index, 3>;

/// A place for each point of a Fabric.
using Places = std::vector<Vector>;

/// A mesh as the solver sees it: vertices at one place are one point, so seams hold.
struct Fabric {
    std::vector<Index> point_of;   ///< For each of the mesh's positions.
    std::vector<Index> vertex_of;  ///< For each point, the first position that it stands for.
    Places rest;
    double size = 0;  ///< The longest side of its bounds.

    std::vector<Triangle> triangles;  ///< Each once, even if the mesh has a front and a back.
    std::vector<Edge> edges;          ///< Of triangles and lines, each once.

    /// Two triangles that share an edge: its ends, and then their far corners.
    std::vector<std::array<Index, 4>> hinges;

    Places places_from(std::span<const Vec3> positions) const;
};

/// `positions` is the mesh's shape at rest, in world space.
Fabric fabric_of(const Mesh& mesh, std::span<const Vec3> positions);

/// Along the triangle's normal, and twice as long as its area.
inline Vector area_vector(const Triangle& triangle, const Places& places) {
    const auto [a, b, c] = triangle;
    return cross(places[b] - places[a], places[c] - places[a]);
}

/// For each point, a third of the area of its triangles.
std::vector<double> areas_of_points(const Fabric& fabric);

/// For each point, at unit length; zero if it has no triangle.
std::vector<Vector> normals_of_points(const Fabric& fabric, const Places& places);

/// The triangles of each connected piece that has no hole.
std::vector<std::vector<Triangle>> closed_shells(const Fabric& fabric);

/// The way from a point to the nearest of some others.
struct Way {
    Index source = no_index;  ///< no_index if none can be reached.
    double length = 0;
};

/// For each point, along the edges at rest.
std::vector<Way> ways_to(const Fabric& fabric, std::span<const Index> sources);

}  // namespace rigmill::physics::cloth
