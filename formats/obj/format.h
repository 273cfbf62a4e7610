#pragma once

#include "formats/common/format.h"

namespace rigmill::obj {

/// Wavefront OBJ, with its materials in an MTL file beside it.
Format format();

}  // namespace rigmill::obj
