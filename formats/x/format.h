#pragma once

#include "formats/common/format.h"

namespace rigmill::x {

Format format();

}  // namespace rigmill::x
