#pragma once

#include "formats/x/import/source.h"

namespace rigmill::x {

/// Throws an Error if a frame holds itself, by way of references.
void refuse_frame_cycles(const ImportSource& source);

}  // namespace rigmill::x
