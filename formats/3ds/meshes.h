#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/3ds/document.h"

namespace rigmill::tds {

using MaterialsByName = std::unordered_map<std::string, Index>;

/// The mesh as stored: in the file's world space, and without normals.
Mesh read_mesh(const Chunk& chunk, const MaterialsByName& materials, Diagnostics& diagnostics);

/// What takes the stored vertices into the space of the mesh's node, but for the pivot. It never
/// mirrors: the node of a mirrored object is not mirrored, so its vertices stay so.
Mat4 world_to_node(const Chunk& chunk, Diagnostics& diagnostics);

Chunk mesh_axes_chunk(const Mat4& node_to_world);

/// `mesh` is in our world space, and `node_to_world` in the file's. It becomes as many mesh chunks
/// as the format's limits call for.
std::vector<Chunk> mesh_chunks(Mesh mesh, const Mat4& node_to_world,
                               std::span<const std::string> material_names, const WriteJob& job);

}  // namespace rigmill::tds
