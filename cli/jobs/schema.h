#pragma once

#include <string>

namespace rigmill::cli {

/// The JSON Schema of a manifest, made from the commands' own flags.
std::string manifest_schema();

}  // namespace rigmill::cli
