#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

// Morph targets from whole meshes. Names are UTF-8, and a note tells of each repair.
namespace rigmill::morph {

/// The mesh that a user means by its name, by its node's, or by "#N". Throws an Error if there is
/// none.
Index find_mesh(const Scene& scene, std::string_view name);

/// The mesh that most others could be poses of: the one with a name such as "neutral", or else the
/// first. no_index if no two meshes have as many vertices.
Index likely_base(const Scene& scene);

/// Turns the meshes that are poses of `base` into its targets, and takes them out of the scene.
/// They may stand side by side, by their nodes or by their vertices. Returns the names.
std::vector<std::string> fold_siblings(Scene& scene, Index base, Diagnostics& diagnostics);

/// Gives a target to each mesh that another model shows in a new shape, or only to `base` if that
/// is not no_index. Returns the name that they got. Throws an Error if no mesh fits.
std::string add_pose(Scene& scene, Index base, const Scene& pose, const std::string& name,
                     Diagnostics& diagnostics);

}  // namespace rigmill::morph
