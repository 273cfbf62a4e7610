#pragma once

#include <string>
#include <string_view>

#include "lib/core/limits.h"

// MSZIP: DEFLATE streams of 32 KiB each, which may refer to the output before them. Both functions
// take and give a whole file, and leave its header as it is.
namespace rigmill::x {

std::string decompress(std::string_view file, const Limits& limits);
std::string compress(std::string_view file);

}  // namespace rigmill::x
