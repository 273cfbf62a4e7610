#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/x/export/exporter.h"

namespace rigmill::x {

/// Decides where each Material goes, and writes the lists of meshes. One that the source has within
/// a mesh stays there. All others lie at the top level, and the lists refer to them.
class MaterialPlacer {
public:
    /// Writes those of the top level.
    explicit MaterialPlacer(Exporter& exporter);

    /// A new MeshMaterialList, if the mesh has any material.
    void write_list(const Mesh& mesh);

    /// Whether the scene still has every material of the source's list.
    bool can_copy_list(Index list) const;
    void copy_list(Index list);

    /// Writes those that were left to a mesh, and that no mesh has used.
    void finish();

private:
    Index material_meant_by(Index child) const;
    void write(Index material);
    void use(Index material);

    Exporter& exporter_;
    std::vector<std::string> names_;
    std::string default_name_;
    std::vector<bool> lies_in_mesh_;
    std::vector<bool> is_written_;

    // The index that a material had when it was read.
    std::unordered_map<Index, Index> of_object_;
    std::unordered_map<std::string_view, Index> of_name_;
};

}  // namespace rigmill::x
