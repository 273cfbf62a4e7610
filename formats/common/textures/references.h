#pragma once

#include <string>
#include <vector>

#include "formats/common/format.h"

namespace rigmill {

/// With forward slashes. It is absolute if the two are on different drives.
std::string path_between(const Path& real_folder, const Path& file);

/// What the output should call each texture: a path from the output's folder, or for a missing one
/// the name it had. Adds side files for those that must be copied or unpacked.
std::vector<std::string> plan_texture_references(const Format& format, const WriteJob& job);

}  // namespace rigmill
