#pragma once

#include "formats/common/format.h"
#include "formats/x/document.h"

namespace rigmill::x {

/// The objects for a scene. If it came from .X, those that nothing has changed are the file's own.
Document export_scene(const WriteJob& job);

}  // namespace rigmill::x
