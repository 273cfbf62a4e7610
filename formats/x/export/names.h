#pragma once

#include <string>
#include <string_view>

#include "lib/core/names.h"

namespace rigmill::x {

/// Whether a text file can hold it as the name of an object.
bool is_legal_name(std::string_view name);

/// `name` if it is legal, or else something like it, or else `fallback`.
std::string legal_name(std::string_view name, std::string_view fallback);

}  // namespace rigmill::x
