#pragma once

#include "formats/format.h"

namespace rigmill::mdl {

/// Half-Life studio models, for reading.
Format format();

}  // namespace rigmill::mdl
