#pragma once

#include "formats/format.h"

namespace rigmill::x {

Format format();

}  // namespace rigmill::x
