#pragma once

#include <span>

#include "formats/obj/layout.h"

// From a document's geometry to the scene's meshes.
namespace rigmill::obj {

/// Adds a node and a mesh for each part. The scene must have its materials and code page already.
/// A file without faces is taken for a cloud of points.
void add_meshes(Scene& scene, Geometry geometry, std::span<const Statement> statements,
                const Layout& layout);

/// Whether add_meshes makes one mesh, from which all of the geometry can be had back.
bool survives_as_one_mesh(const Geometry& geometry, const Layout& layout);

}  // namespace rigmill::obj
