#pragma once

#include <string_view>

#include "formats/syntax/json/value.h"
#include "lib/core/encoding.h"

namespace rigmill::json {

/// Reads a settings file of at most 4 MB and 64 levels, however it was saved. A title, comments and
/// a comma before a closing bracket are allowed; a repeated key is not. Throws an Error that names
/// the place. `codepage` is for text that is neither UTF-8 nor UTF-16.
Value parse(std::string_view file, int codepage = western_codepage);

}  // namespace rigmill::json
