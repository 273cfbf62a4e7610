#pragma once

#include <string>
#include <vector>

#include "formats/common/format.h"
#include "formats/obj/document.h"
#include "formats/obj/layout.h"
#include "formats/obj/mtl.h"

namespace rigmill::obj {

/// An OBJ file and its material libraries, as a scene remembers them.
struct Model final : SourceDocument {
    Document document;
    Layout layout;
    Counts counts;

    /// Whether the scene's only mesh has taken the document's geometry. The largest files are one
    /// mesh, and are then not held twice.
    bool geometry_is_in_mesh = false;

    /// All the libraries as one. A material's origin is an index into it; the scene's further
    /// materials stand in for those that no library defines.
    MtlLibrary library;
    std::vector<Index> missing_libraries;  ///< Their statements.
};

Scene read_model(const ReadJob& job);
std::string write_model(const WriteJob& job);

}  // namespace rigmill::obj
