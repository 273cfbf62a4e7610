#pragma once

#include <string>
#include <vector>

#include "formats/3ds/document.h"

namespace rigmill::tds {

/// The longest name that lib3ds reads. 3D Studio itself stops at 10 or 16 bytes.
constexpr std::size_t longest_name = 63;

struct Objects {
    std::vector<Chunk> chunks;  ///< For the editor.
    Chunk keyframer;
};

/// An object for each mesh instance, camera and light of the job's scene, and the nodes that place
/// and move them.
Objects build_objects(const WriteJob& job, const std::vector<std::string>& material_names);

}  // namespace rigmill::tds
