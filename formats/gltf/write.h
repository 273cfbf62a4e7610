#pragma once

#include <string>
#include <vector>

#include "formats/gltf/layout.h"
#include "formats/gltf/output.h"

// From a Scene to a file.
namespace rigmill::gltf {

/// Builds the whole file from the scene.
std::string write_anew(const WriteJob& job, const CarryOver& carried);

struct WrittenMaterials {
    std::vector<Index> uv_sets_needed;  ///< By each of them.
    Index for_bare_faces = no_index;
};

/// With their textures, samplers and images.
WrittenMaterials write_materials(Output& out);

void write_meshes(Output& out, const Layout& layout, const WrittenMaterials& materials);

/// Writes a mesh's "primitives" as its glTF source has them, if they still serve.
bool copy_primitives(Output& out, const Layout::Mesh& placed);

void write_animations(Output& out, const Layout& layout);

}  // namespace rigmill::gltf
