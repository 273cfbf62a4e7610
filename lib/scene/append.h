#pragma once

#include <map>
#include <tuple>

#include "lib/core/names.h"
#include "lib/scene/scene.h"

namespace rigmill {

/// Places scenes inside another. What is added has its indices remapped, its origin cleared, and
/// any name that is taken made unique. Equal textures and materials are added once, but a
/// material that a clip animates stays its part's own.
class SceneAppender {
public:
    /// What in the whole stands for a part's materials and meshes. Start each part with an empty
    /// one.
    struct Shared {
        std::vector<Index> materials;
        std::vector<Index> meshes;
    };

    /// While this is in use, nothing else may add to `whole` but clips.
    explicit SceneAppender(Scene& whole);

    /// Appends the part's nodes in their order, with its roots below `parent`, which may be
    /// no_index. Meshes without bones or morph targets are shared with earlier placements that had
    /// the same `shared`. Returns the part's clips, fit for the whole but not added to it.
    std::vector<Clip> place(const Scene& part, Index parent, Shared& shared);

private:
    class NodeLinks;

    Index add_texture(const Texture& texture);
    Index add_material(Material material, const std::vector<Index>& textures, bool is_animated);
    Index add_mesh(Mesh mesh, const std::vector<Index>& materials, NodeLinks& links);

    Scene& whole_;
    UniqueNames node_names_;
    UniqueNames mesh_names_;
    UniqueNames material_names_;

    // The keys tell nearly all apart, so that there is one candidate to compare in full.
    std::map<std::tuple<std::string, std::string, std::size_t>, Index> textures_;
    std::map<std::tuple<std::string, Index, float, float, float>, Index> materials_;
};

}  // namespace rigmill
