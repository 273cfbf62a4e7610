#pragma once

#include "formats/iwf/entities.h"
#include "formats/iwf/surfaces.h"

namespace rigmill::iwf {

/// A document as a scene, with what ties the two together.
struct LevelContents {
    /// Each group, mesh and entity is a node, and of the entities only lights are more than that.
    /// Its source is empty.
    Scene scene;
    std::vector<Entity> entities;
    std::vector<Look> looks;           ///< Parallel to the scene's materials.
    std::vector<Index> node_of_chunk;  ///< Or no_index.
    std::size_t surfaces = 0;
    bool has_unread_surface_fields = false;
};

LevelContents read_contents(const Document& document, Diagnostics& diagnostics);

/// The scene with its source, which keeps the document.
Scene to_scene(Document document, Diagnostics& diagnostics);

}  // namespace rigmill::iwf
