#pragma once

#include "cli/frame/context.h"
#include "cli/lint/known_sets.h"
#include "formats/syntax/ini/document.h"

// What the commands share that read or write .ACT and .CBD files.
namespace rigmill::cli {

/// Reads a file for use. Lint's findings about it become warnings, since the game would go on too.
/// `sets` may be null.
ini::Document read_action_file(const Path& path, const lint::KnownSets* sets, Context& context);

/// Whether either file is an .ACT or .CBD file.
bool involves_action_files(const Path& input, const Path& output);

/// Between .ACT or .CBD and JSON, or to the same kind with comments, order and encoding kept.
void convert_action_file(const Path& input, const Path& output, Context& context);

}  // namespace rigmill::cli
