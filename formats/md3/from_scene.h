#pragma once

#include "formats/md3/document.h"

namespace rigmill::md3 {

/// Bakes the job's scene. Nodes whose names start with "tag_" become tags. `source` is the document
/// that the scene was read from, or null.
Document from_scene(const WriteJob& job, const Document* source);

}  // namespace rigmill::md3
