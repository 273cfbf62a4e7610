#pragma once

#include <string>
#include <vector>

#include "formats/common/format.h"

namespace rigmill {

/// Sets Texture::file for each texture that can be found, and warns of the others.
void locate_textures(Scene& scene, const ReadJob& job);

/// What the output should call each texture: a path from the output's folder, or for a missing one
/// the name it had. Adds side files for those that must be copied or unpacked.
std::vector<std::string> plan_texture_references(const Format& format, const WriteJob& job);

}  // namespace rigmill
