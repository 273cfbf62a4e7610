#pragma once

#include "formats/ms3d/document.h"

namespace rigmill::ms3d {

/// Whether any vertex has user data, which a scene does not hold.
bool has_user_data(const Extensions& extensions);

/// A node for each joint, then a node with a mesh for each group. Frame n, as MilkShape numbers
/// it, is tick n of the one clip.
Scene to_scene(const Document& document, Diagnostics& diagnostics);

}  // namespace rigmill::ms3d
