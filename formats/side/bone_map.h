#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/anim/retarget/bone_map.h"

namespace rigmill::retarget {

/// Reads lines of `SOURCE = TARGET`. Names may be in quotes, and a line that starts with #, ; or //
/// is a comment. Throws an Error that names `file` and the line.
std::vector<MappedName> read_bone_map(std::string_view bytes, const std::string& file,
                                      int codepage);

}  // namespace rigmill::retarget
