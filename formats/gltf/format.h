#pragma once

#include "formats/common/format.h"

namespace rigmill::gltf {

/// glTF 2.0, as .gltf and .glb.
Format format();

}  // namespace rigmill::gltf
