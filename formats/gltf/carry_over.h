#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/common/changes.h"
#include "formats/gltf/document.h"
#include "formats/syntax/json/writer.h"

namespace rigmill::gltf {

/// What the glTF file that an edited scene came from can still give to the output: its names and
/// extras, and each material, mesh, camera and spline that is unchanged.
class CarryOver {
public:
    /// For a scene from another format: nothing.
    CarryOver() = default;

    /// Warns of what cannot be carried over.
    CarryOver(const WriteJob& job, const Document& document, const SceneChanges& changes);

    /// Null for a scene from another format.
    const Document* document() const { return document_; }

    /// An item of one of the source's arrays. This and those below are absent if there is none.
    Element item(std::string_view section, Index origin) const;
    Element default_scene() const;
    Element skin_of(Index node) const;

    /// The source's channels of one of the scene's clips, by the scene's node and by path.
    struct SourceChannel {
        Element sampler;
        bool is_unchanged = false;
    };
    using SourceChannels = std::map<std::pair<Index, std::string_view>, SourceChannel>;
    SourceChannels channels_of(Index clip) const;

    /// Whether the source's primitives still give the scene's mesh.
    bool keeps_mesh(Index mesh) const;

    /// The scene's index for a material that the source refers to.
    Index material_now(const Element& reference) const;

    /// The source's node as the scene has it now, or no_index.
    Index node_now(const Element& reference) const;

    /// The attribute that each of a mesh's vertex data was read from. Empty if they are not known.
    std::vector<std::string_view> vertex_data_names(Index mesh) const;

    /// Writes the members of a camera if it is unchanged, and returns whether it was.
    bool write_camera(json::Writer& json, Index camera, std::set<std::string>& extensions) const;

    /// Of the source's textures, one that shows that image in that way, or no_index.
    Index texture_for(Index image, TextureMap::Wrap wrap) const;

    /// The "extras" of an item of "nodes", "meshes" or "animations": whole, or into an open object.
    void write_extras(json::Writer& json, std::string_view section, Index origin) const;
    void write_extras_members(json::Writer& json, std::string_view section, Index origin) const;

    void write_asset_members(json::Writer& json) const;
    void write_top_members(json::Writer& json) const;

    /// `list` is "extensionsUsed" or "extensionsRequired".
    bool lists_extension(std::string_view list, std::string_view name) const;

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
    bool keeps_camera(Index camera) const;
    void report_losses(const WriteJob& job) const;

    const Scene* scene_ = nullptr;
    const Document* document_ = nullptr;
    const SceneChanges* changes_ = nullptr;
    bool keeps_images_ = false;  ///< The scene's textures start with the source's images.
    bool rounds_meshes_ = false;
    std::vector<Index> node_as_read_;    ///< For each of the source's nodes.
    std::vector<bool> has_own_weights_;  ///< For each of its meshes: morph weights at rest.
    std::map<std::pair<Index, TextureMap::Wrap>, Index> textures_;
};

}  // namespace rigmill::gltf
