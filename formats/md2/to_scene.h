#pragma once

#include "formats/md2/document.h"
#include "lib/core/diagnostic.h"

namespace rigmill::md2 {

/// One node with one mesh, whose origin is 0 and whose morph targets are the frames.
Scene to_scene(const Document& document, Diagnostics& diagnostics);

std::vector<std::string> frame_names_of(const Document& document);

}  // namespace rigmill::md2
