#pragma once

#include <string>
#include <vector>

#include "cli/frame/command.h"

// How commands and their flags appear in a manifest, as steps and keys.
namespace rigmill::cli {

/// The commands that can be steps.
std::vector<const CommandEntry*> step_commands();

/// The flags that a manifest can set: not those that say which model is read or written, or how to
/// print. A step has only its command's own flags; `command` is null for options.
std::vector<const Flag*> manifest_flags(const Flags& flags, const CommandEntry* command);
void declare_job_options(Flags& flags, Settings& settings);

/// Whether this key of a step is a file that the step writes.
bool names_an_output(const std::string& step, const std::string& key);

/// A flag's key in a manifest: "source-tps".
std::string key_of(const Flag& flag);

}  // namespace rigmill::cli
