#pragma once

#include "formats/md3/document.h"
#include "lib/fit/vertex_frames.h"

namespace rigmill::md3 {

/// What a surface that is being written is made of.
struct SurfaceSource {
    Index part = 0;                ///< Into VertexFrames::parts.
    std::vector<Index> positions;  ///< For each vertex, into the part's.
    const Surface* old = nullptr;  ///< The source's surface, if it has the same vertices.
};

/// Gives the document its surfaces, without their vertices as yet, and its skins. A mesh is cut up
/// by material and to the size that the game loads, unless it came from `source`, which may be
/// null. The result is parallel to the surfaces, and in the order of the parts.
std::vector<SurfaceSource> build_surfaces(Document& document, const WriteJob& job,
                                          const VertexFrames& frames, const Document* source);

}  // namespace rigmill::md3
