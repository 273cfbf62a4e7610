#pragma once

#include <string>
#include <string_view>

#include "lib/core/encoding.h"
#include "lib/tree/properties.h"

// A tree's properties as a JSON object: "version", perhaps a "preset" to start from, and any of the
// properties by name.
namespace rigmill::tree {

/// Throws an Error that names the place of anything unknown or out of range.
TreeProperties read_parameters(std::string_view file, int codepage = western_codepage);

/// Every property, such that reading it gives exactly the same again.
std::string write_parameters(TreeProperties properties);

}  // namespace rigmill::tree
