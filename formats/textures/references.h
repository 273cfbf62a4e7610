#pragma once

#include <string>
#include <vector>

#include "formats/format.h"

namespace rigmill {

/// Sets Texture::file for each texture that can be found.
void locate_textures(Scene& scene, const ReadJob& job);

/// What the output should call each texture. Adds side files for those that must be copied.
std::vector<std::string> plan_texture_references(const Format& format, const WriteJob& job);

}  // namespace rigmill
