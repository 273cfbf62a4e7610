#pragma once

#include <limits>
#include <string_view>
#include <vector>

#include "lib/core/paths.h"

namespace rigmill {

/// The files in a folder and so many levels of folders below it, sorted. Whatever has a name that
/// starts with a dot is left out. Throws an Error if the folder cannot be read.
std::vector<Path> files_below(const Path& folder, int levels = std::numeric_limits<int>::max());

/// Whether a path with forward slashes fits a pattern, in any letter case. `?` is one character and
/// `*` any number within a name; `**/` is any number of folders.
bool matches_glob(std::string_view pattern, std::string_view path);

}  // namespace rigmill
