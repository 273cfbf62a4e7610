#pragma once

#include <span>
#include <string>

#include "cli/frame/console.h"

namespace rigmill::cli {

/// The whole program: runs the command line, given in UTF-8 without the program's name, and
/// returns the exit code.
int run(std::span<const std::string> arguments, const Console& console);

}  // namespace rigmill::cli
