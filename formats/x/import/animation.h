#pragma once

#include "formats/x/import/source.h"

namespace rigmill::x {

/// Adds a clip for each AnimationSet among the top-level objects, and one for any Animation objects
/// that stand outside a set.
void import_animation(ImportSource& source, std::span<const Index> top_level, Scene& scene);

}  // namespace rigmill::x
