#pragma once

#include <span>

#include "lib/core/diagnostic.h"
#include "lib/core/file_log.h"

// Tells the user of files that a model has reached for outside its own folders.
namespace rigmill::cli {

/// A note for each file that was read from outside all of the folders, unless the user named it.
void note_outside_files(const FileLog& log, std::span<const Path> folders,
                        Diagnostics& diagnostics);

/// A note for each file that --confine kept from being read.
void note_withheld_files(const FileLog& log, Diagnostics& diagnostics);

}  // namespace rigmill::cli
