#pragma once

#include <map>
#include <string>

#include "formats/gltf/document.h"

namespace rigmill::gltf {

/// What becomes of something that a scene does not model when an edited scene is written as glTF.
enum class Fate {
    carried,
    carried_with_materials,
    carried_with_meshes,
    carried_with_vertex_data,
    carried_with_cameras,
    lost
};

/// The kinds of thing in the file that its scene lacks, as words for a message.
std::map<std::string, Fate> remainder_of(const Document& document);

/// Whether a member of "extras" is one that the reader takes into the scene.
bool is_modelled_extra(std::string_view key);

}  // namespace rigmill::gltf
