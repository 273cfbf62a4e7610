#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/gltf/layout.h"
#include "formats/gltf/output.h"

// From a Scene to a file.
namespace rigmill::gltf {

/// Builds the whole file from the scene.
std::string write_anew(const WriteJob& job, const CarryOver& carried);

/// With their textures, samplers and images. Returns how many UV sets each material needs.
std::vector<Index> write_materials(Output& out);

void write_meshes(Output& out, const Layout& layout, std::span<const Index> uv_sets_needed);
void write_animations(Output& out, const Layout& layout);

}  // namespace rigmill::gltf
