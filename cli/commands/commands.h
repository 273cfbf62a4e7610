#pragma once

#include "cli/command.h"

// Each is defined in the file of its name.
namespace rigmill::cli {

CommandEntry info_command();
CommandEntry convert_command();
CommandEntry tree_command();
CommandEntry preview_command();
CommandEntry bake_command();

}  // namespace rigmill::cli
