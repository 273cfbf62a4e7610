#pragma once

#include "cli/frame/context.h"

// What the commands that make morph targets and their clips share.
namespace rigmill::cli {

/// Turns the other meshes into targets of the one that `base` names, or if that is empty of the
/// likely one. Reports it, and returns whether there were any.
bool fold_sibling_meshes(Scene& scene, const std::string& base, Context& context);

/// Adds the clip under that name, or with a note under one like it, and reports it.
void add_morph_clip(Scene& scene, Clip clip, const std::string& name, Context& context);

}  // namespace rigmill::cli
