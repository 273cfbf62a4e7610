#pragma once

#include "formats/md2/document.h"

namespace rigmill::md2 {

/// The document's triangles as strips and fans, which are all that Quake II's OpenGL renderer
/// draws. Each is a count of corners (negative for a fan) and then u, v and a vertex for each
/// corner; a 0 ends the list.
std::vector<std::int32_t> make_gl_commands(const Document& document);

}  // namespace rigmill::md2
