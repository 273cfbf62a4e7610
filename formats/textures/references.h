#pragma once

#include <string>
#include <vector>

#include "formats/format.h"

namespace rigmill {

/// Sets Texture::file for each texture that can be found, and warns of the others.
void locate_textures(Scene& scene, const ReadJob& job);

/// What the output should call each texture: a path from the output's folder, or for a missing one
/// the name it had. Adds side files for those that must be copied or unpacked.
std::vector<std::string> plan_texture_references(const Format& format, const WriteJob& job);

/// The texture files that were found, in UTF-8. Whatever is made of their bytes depends on them.
std::vector<std::string> texture_files(const Scene& scene);

/// Whether writing takes the bytes of those files, and not just their names.
bool reads_texture_files(const Format& format, const WriteOptions& options);

}  // namespace rigmill
