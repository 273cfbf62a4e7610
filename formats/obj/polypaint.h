#pragma once

#include "formats/obj/document.h"

namespace rigmill::obj {

/// Gives the vertices the colours of ZBrush's `#MRGB` comments, unless they have their own. Such a
/// comment has eight hexadecimal digits for each vertex: a mask, red, green and blue.
void read_polypaint(Document& document, Diagnostics& diagnostics);

}  // namespace rigmill::obj
