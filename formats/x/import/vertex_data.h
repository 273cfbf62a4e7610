#pragma once

#include "formats/x/import/source.h"

namespace rigmill::x {

/// Adds the elements of a DeclData or FVFData object to the attributes that the mesh has so far.
void import_vertex_data(ImportSource& source, Index object, Mesh& mesh);

}  // namespace rigmill::x
