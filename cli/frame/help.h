#pragma once

#include <string>

#include "cli/frame/command.h"

namespace rigmill::cli {

/// "-o, --output OUT".
std::string spelling_of(const Flag& flag);

/// The list of commands.
std::string program_help();

/// "rigmill split IN -o OUT [options]".
std::string usage_line(const CommandEntry& command, const Flags& flags);

std::string command_help(const CommandEntry& command, const Flags& flags);

}  // namespace rigmill::cli
