#pragma once

#include "formats/common/format.h"

namespace rigmill::md2 {

/// Quake II models.
Format format();

}  // namespace rigmill::md2
