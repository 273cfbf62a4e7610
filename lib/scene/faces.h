#pragma once

#include <array>
#include <span>
#include <vector>

#include "lib/scene/mesh.h"

namespace rigmill {

/// With polygons counted as fans; lines and points count as none.
std::size_t triangle_count(const Mesh& mesh);

/// Where each face starts in Mesh::corners, and then where the last one ends.
std::vector<Index> face_starts(const Mesh& mesh);

/// For each corner, its position and that of the next corner of its face, the lower first.
std::vector<std::array<Index, 2>> edges_of(const Mesh& mesh);

/// Along the front's normal, with a length of twice the area.
Vec3 area_vector(std::span<const Vec3> positions, std::span<const Index> polygon);

/// Reverses each face's part of an array that runs parallel to Mesh::corners. The first corner
/// stays first, so that a fan keeps its triangles.
void reverse_each_face(std::span<Index> per_corner, std::span<const Index> face_sizes);

/// Swaps front and back. The normals stay as they are.
void reverse_winding(Mesh& mesh);

/// Swaps front and back, normals included.
void turn_inside_out(Mesh& mesh);

}  // namespace rigmill
