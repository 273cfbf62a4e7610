#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/gltf/document.h"
#include "formats/syntax/json/writer.h"

namespace rigmill::gltf {

/// What the glTF file that an edited scene came from can still give to the output: its extras, and
/// its materials with all their extensions where they are unchanged.
class CarryOver {
public:
    /// For a scene from another format: nothing.
    CarryOver() = default;

    /// `original` is the document's own scene. Warns of what cannot be carried over.
    CarryOver(const WriteJob& job, const Document& document, const Scene& original);

    /// The "extras" of an item of "nodes", "meshes" or "animations": whole, or into an open object.
    void write_extras(json::Writer& json, std::string_view section, Index origin) const;
    void write_extras_members(json::Writer& json, std::string_view section, Index origin) const;

    void write_asset_members(json::Writer& json) const;

    /// The file's extras, and which of the `extensions` that the output uses it must require.
    void write_top_members(json::Writer& json, const std::set<std::string>& extensions) const;

    /// Returns false if it has to be written from the scene.
    bool write_material(json::Writer& json, const Material& material,
                        std::set<std::string>& extensions) const;

    /// Carried materials need the source's "images", "textures" and "samplers" at their old
    /// indices. These are how many that is, and the items themselves.
    Index count(std::string_view section) const;
    void write_items(json::Writer& json, std::string_view section,
                     std::set<std::string>& extensions) const;

private:
    bool is_unchanged(const Material& material) const;

    const Document* document_ = nullptr;
    std::vector<Material> materials_;  ///< As they were read; none if the textures have changed.
};

}  // namespace rigmill::gltf
