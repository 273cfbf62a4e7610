#pragma once

#include <optional>
#include <string>

#include "formats/common/format.h"

// Every format that Assimp knows and we do not own. Asking for one loads Assimp's shared library;
// where there is none, a well-known extension gives an Error that says so.
namespace rigmill::assimp {

/// Whether a file with this extension is surely a model. This loads nothing.
bool is_well_known(std::string_view extension);

/// `extension` is in lower case, without the dot.
std::optional<Format> format_to_read(const std::string& extension);
std::optional<Format> format_to_write(const std::string& extension);

}  // namespace rigmill::assimp
