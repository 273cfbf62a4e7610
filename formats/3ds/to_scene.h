#pragma once

#include "formats/3ds/document.h"

namespace rigmill::tds {

/// The file stores no frame rate, and this is 3D Studio's.
constexpr double assumed_fps = 30;

/// The nodes rest at frame 0, and frame n is tick n of the one clip. An object without a keyframer
/// node gets a node of its own, without an origin.
Scene to_scene(const Document& document, const Limits& limits, Diagnostics& diagnostics);

}  // namespace rigmill::tds
