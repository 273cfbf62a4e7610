#pragma once

#include "lib/compare/pairing.h"

namespace rigmill {

/// What paired clips hold besides motion: moving textures, fields of view and events. Few formats
/// have them, so across two formats they are only remarked on.
void compare_properties_and_events(const Scene& a, const Scene& b, const IndexPairs& clips,
                                   Comparison& result);

}  // namespace rigmill
