#pragma once

#include "formats/md2/document.h"

namespace rigmill::md2 {

struct PackedFrame {
    Frame frame;
    float worst_distance = 0;  ///< That rounding moved a vertex.
};

/// Rounds a shape, in the file's axes, to a byte for each coordinate and normal. Where the shape is
/// `source` as it was, or only scaled, moved or with its axes swapped, those bytes are kept and
/// nothing is rounded again. `source` may be null.
PackedFrame pack_frame(const MorphTarget& shape, const Frame* source);

}  // namespace rigmill::md2
