#pragma once

#include "formats/common/format.h"

namespace rigmill::ms3d {

/// MilkShape 3D's binary format.
Format format();

}  // namespace rigmill::ms3d
