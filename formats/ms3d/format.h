#pragma once

#include "formats/format.h"

namespace rigmill::ms3d {

/// MilkShape 3D's binary format.
Format format();

}  // namespace rigmill::ms3d
