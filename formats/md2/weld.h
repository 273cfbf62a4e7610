#pragma once

#include "formats/md2/document.h"

namespace rigmill::md2 {

/// Joins vertices that are the same in every frame. Most formats copy a vertex at each UV seam,
/// which MD2 has no need for and little room. The GL commands are not updated.
void weld_vertices(Document& document);

}  // namespace rigmill::md2
