#pragma once

#include <functional>
#include <span>

#include "formats/iwf/surfaces.h"

// Between a mesh's surfaces and a Mesh.
namespace rigmill::iwf {

/// In the scene's space. A fan stays one polygon. What is unusable is dropped with a warning.
Mesh to_mesh(Geometry geometry, const std::function<Index(const Look&)>& material_for,
             const Location& where, Diagnostics& diagnostics);

/// One surface for each material, or several if it is too large. `looks` is parallel to the
/// scene's materials. Bones and morph targets are ignored.
Geometry to_geometry(Mesh mesh, std::span<const Look> looks);

}  // namespace rigmill::iwf
