#pragma once

#include "formats/common/format.h"

namespace rigmill::tds {

/// 3D Studio's .3ds. A namespace cannot start with a digit.
Format format();

}  // namespace rigmill::tds
