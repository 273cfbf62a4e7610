#pragma once

#include "formats/common/format.h"
#include "formats/iwf/document.h"

namespace rigmill::iwf {

/// The scene at rest, with its meshes in world space and its hierarchy as groups. If it was read
/// from an IWF file, the result is that document with just the changed parts replaced.
Document from_scene(const WriteJob& job);

}  // namespace rigmill::iwf
