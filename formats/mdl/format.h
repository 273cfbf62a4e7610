#pragma once

#include "formats/common/format.h"

namespace rigmill::mdl {

/// Half-Life studio models, for reading.
Format format();

}  // namespace rigmill::mdl
