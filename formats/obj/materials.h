#pragma once

#include <set>
#include <string>

#include "formats/common/format.h"
#include "formats/obj/mtl.h"

// Between MTL statements and the scene's materials.
namespace rigmill::obj {

/// The statements of `definition` must have their textures set. Adds the keywords and options that
/// a Material cannot express to `unmodelled`.
Material to_material(const MtlMaterial& definition, Diagnostics& diagnostics,
                     std::set<std::string>& unmodelled);

/// The statements for a material. If it was read from a definition, that is `original`: all of it
/// is kept while the material is unchanged, and otherwise what a Material cannot express.
std::vector<MtlStatement> to_statements(const Material& material, const MtlMaterial* original,
                                        const WriteJob& job);

}  // namespace rigmill::obj
