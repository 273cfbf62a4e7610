#pragma once

#include "formats/3ds/document.h"

namespace rigmill::tds {

/// The file stores no frame rate, and this is 3D Studio's.
constexpr double assumed_fps = 30;

/// Whether several nodes have a pivot though no mesh has axes to measure one in. Some converters
/// write that, and following their nodes takes the model apart.
bool has_pivots_without_axes(const Document& document);

/// The nodes rest at frame 0, and frame n is tick n of the one clip. An object without a keyframer
/// node gets a node of its own, without an origin.
Scene to_scene(const Document& document, const Limits& limits, Diagnostics& diagnostics);

}  // namespace rigmill::tds
