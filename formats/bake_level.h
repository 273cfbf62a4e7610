#pragma once

#include <string>
#include <vector>

#include "formats/options.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill {

struct BakeOptions {
    /// For the level and every model that it refers to.
    ReadOptions read;
    /// Return the trees as models of their own, and leave an empty node where each stands.
    bool split_trees = false;
};

struct BakedLevel {
    struct Tree {
        std::string name;  ///< Of its node in the level. Unique, and fit for a file name.
        Scene scene;       ///< Standing at the origin.
    };

    Scene scene;  ///< Its source lists every file that was read.
    std::vector<Tree> trees;
};

/// An IWF level as one scene: its surfaces merged by material, its lights, and below a node for
/// each entity the model, terrain or tree that it stands for. A reference may name another level.
/// A missing file is a warning. Throws an Error if levels refer to each other in a circle.
BakedLevel bake_level(const Path& level, Diagnostics& diagnostics, const BakeOptions& options = {});

/// The same for a level that has been read already. What it refers to is looked for from `path`.
BakedLevel bake_read_level(Scene level, const Path& path, Diagnostics& diagnostics,
                           const BakeOptions& options);

}  // namespace rigmill
