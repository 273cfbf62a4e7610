#pragma once

#include <vector>

#include "formats/common/format.h"
#include "formats/ms3d/document.h"

namespace rigmill::ms3d {

/// Gives the record the names that the job has for the material's textures.
void name_textures(MaterialRecord& record, const Material& material, const WriteJob& job);

struct MaterialTable {
    std::vector<Index> sources;         ///< For each record, the scene's material.
    std::vector<std::uint8_t> numbers;  ///< For each of the scene's materials in use, its record.
};

/// If there are too many materials, the unused go and those that differ only in name become one.
MaterialTable add_materials(Document& document, const WriteJob& job);

}  // namespace rigmill::ms3d
