#pragma once

#include <span>
#include <string>

#include "cli/frame/flags.h"

namespace rigmill::cli {

/// Stores the arguments through the flags. Throws a usage Error if they do not fit.
void parse_arguments(const Flags& flags, std::span<const std::string> arguments);

}  // namespace rigmill::cli
