#pragma once

#include <span>
#include <string_view>

#include "formats/format.h"

namespace rigmill {

/// The formats that have a reader of our own.
std::span<const Format> own_formats();

/// By signature, then by extension. Throws an Error if there is none.
Format format_to_read(std::string_view bytes, const Path& path);

/// By extension. Throws a usage Error if there is none.
Format format_to_write(const Path& path);

}  // namespace rigmill
