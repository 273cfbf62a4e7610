#pragma once

#include "formats/common/format.h"

namespace rigmill {

/// Sets Texture::file for each texture that can be found, and warns of the others.
void locate_textures(Scene& scene, const ReadJob& job);

}  // namespace rigmill
