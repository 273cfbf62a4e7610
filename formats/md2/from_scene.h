#pragma once

#include "formats/common/format.h"
#include "formats/md2/document.h"

namespace rigmill::md2 {

/// Bakes the job's scene, and adds a range list if frame names cannot say all about its clips.
/// `source` is the document that the scene was read from, or null.
Document from_scene(const WriteJob& job, const Document* source);

}  // namespace rigmill::md2
