#pragma once

#include <map>

#include "formats/iwf/records.h"
#include "formats/iwf/surfaces.h"

// An IWF surface picks its colours, textures and style separately, where a Material has them all.
namespace rigmill::iwf {

/// Gives a scene the file's textures, and a material for each look. The first materials are the
/// entries of the file's table, each with the first look that uses it. The others
/// have their texture's name after the entry's.
class MaterialReader {
public:
    MaterialReader(const Document& document, Scene& scene, Diagnostics& diagnostics);

    Index material_for(const Look& look);

    /// Parallel to the scene's materials.
    const std::vector<Look>& looks() const { return looks_; }

private:
    Look within_tables(Look look);
    Index add_material(const Look& look);

    Scene& scene_;
    Diagnostics& diagnostics_;
    std::vector<Material> table_;
    std::vector<bool> entry_is_used_;
    std::vector<Look> looks_;
    std::map<Look, Index> material_of_look_;
};

struct MaterialTables {
    Table<TextureRecord> textures;
    Table<MaterialRecord> materials;
    std::vector<Look> looks;  ///< Parallel to the scene's materials.
};

/// `texture_names` is parallel to the scene's textures.
MaterialTables tables_for(const Scene& scene, std::span<const std::string> texture_names);

}  // namespace rigmill::iwf
