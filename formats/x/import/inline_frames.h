#pragma once

#include "formats/x/document.h"

namespace rigmill::x {

/// An Animation may hold its Frame instead of naming it. This moves each such frame to the top
/// level and leaves a reference, which means the same and lets a clip go without its model.
void lift_inline_frames(Document& document);

}  // namespace rigmill::x
