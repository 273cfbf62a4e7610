#pragma once

#include "formats/common/format.h"

namespace rigmill::md3 {

/// Quake III models.
Format format();

}  // namespace rigmill::md3
