#pragma once

#include "formats/x/import/source.h"

namespace rigmill::x {

/// Adds the UvAnimation objects to the clips that they name, once the scene has all its materials.
/// A name that no AnimationSet has becomes a new clip.
void import_uv_animation(ImportSource& source, std::span<const Index> top_level, Scene& scene);

}  // namespace rigmill::x
