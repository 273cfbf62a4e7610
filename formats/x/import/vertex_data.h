#pragma once

#include "formats/x/import/source.h"

// Attributes that a file interleaves as raw bits, the way a vertex buffer does. Normals, UV sets
// and colours go where the mesh keeps those, and the rest into its vertex data.
namespace rigmill::x {

void import_decl_data(ImportSource& source, Index object, Mesh& mesh);
void import_fvf_data(ImportSource& source, Index object, Mesh& mesh);

}  // namespace rigmill::x
