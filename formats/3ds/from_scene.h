#pragma once

#include "formats/3ds/document.h"

namespace rigmill::tds {

/// If only the clips have changed since the scene was read, this is its own document with new
/// tracks.
Document from_scene(const WriteJob& job);

}  // namespace rigmill::tds
