#pragma once

#include "formats/x/import/materials.h"

namespace rigmill::x {

/// The mesh of a Mesh object. Its faces still run as in the file, and its bones have only names:
/// both depend on the frames.
Mesh import_mesh(ImportSource& source, Index object, MaterialImporter& materials);

}  // namespace rigmill::x
