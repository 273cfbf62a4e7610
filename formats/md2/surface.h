#pragma once

#include "formats/common/format.h"
#include "formats/md2/document.h"
#include "lib/fit/vertex_frames.h"

namespace rigmill::md2 {

/// The most vertices, and texture coordinates, that a triangle's signed indices can reach.
constexpr std::size_t most_vertices = 32768;

/// For each part, which of its positions are the file's vertices, in order.
using VertexPicks = std::vector<std::vector<Index>>;

/// The positions that triangles use.
VertexPicks used_vertices(const VertexFrames& frames);

/// Fills in what is the same in every frame: skins, texels and triangles. If the scene still has
/// the triangles of `source`, they are taken from there with its GL commands and all its vertices,
/// which may add to `picks`; the result says whether it has.
bool build_surface(Document& document, const WriteJob& job, const VertexFrames& frames,
                   VertexPicks& picks, const Document* source);

}  // namespace rigmill::md2
