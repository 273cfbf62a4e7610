#pragma once

#include <span>
#include <vector>

#include "formats/ms3d/geometry.h"

namespace rigmill::ms3d {

/// Gives the record the names that the job has for the material's textures.
void name_textures(MaterialRecord& record, const Material& material, const WriteJob& job);

/// Adds the materials and gives the groups theirs. If there are too many, the unused go and those
/// that differ only in name become one. Returns the scene's material for each record.
std::vector<Index> add_materials(Document& document, const WriteJob& job,
                                 std::span<const GroupSource> groups);

}  // namespace rigmill::ms3d
