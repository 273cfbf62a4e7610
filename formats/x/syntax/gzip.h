#pragma once

#include <string>
#include <string_view>

#include "lib/core/limits.h"

// Some engines keep whole .X files in gzip's wrapping, under their usual names.
namespace rigmill::x {

bool is_gzip(std::string_view file);

/// Up to `size` of the first bytes within. Fewer if the file is damaged.
std::string gunzip_start(std::string_view file, std::size_t size);

/// Throws an Error if the file is damaged, cut short or too large.
std::string gunzip(std::string_view file, const Limits& limits);

}  // namespace rigmill::x
