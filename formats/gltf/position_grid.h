#pragma once

#include <optional>

#include "lib/scene/mesh.h"

namespace rigmill::gltf {

/// Lets a mesh's positions and the offsets of its morph targets be whole numbers of 16 bits. A node
/// between the mesh and its holder turns them back into lengths.
struct PositionGrid {
    Vec3 origin{0};  ///< A whole number of steps.
    float step = 1;  ///< A power of two, so that round coordinates stay exact and meshes meet.

    Vec3 nearest_point(const Vec3& position) const;
    Srt placement() const { return {.scale = Vec3(step), .translation = origin}; }
};

/// The finest grid that spans the mesh. None if that would spoil its detail, or save less than the
/// nodes cost that its `holders` need.
std::optional<PositionGrid> grid_for(const Mesh& mesh, std::size_t holders);

}  // namespace rigmill::gltf
