#pragma once

#include "formats/common/format.h"

namespace rigmill::iwf {

/// The Interchangeable World Format 2.0, in which the GILES editor saves levels.
Format format();

}  // namespace rigmill::iwf
