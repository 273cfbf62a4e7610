#pragma once

#include "formats/common/format.h"
#include "formats/ms3d/document.h"

namespace rigmill::ms3d {

/// If only the clips have changed since the scene was read, this is its own document with new keys.
Document from_scene(const WriteJob& job);

}  // namespace rigmill::ms3d
