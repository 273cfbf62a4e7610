#pragma once

#include <span>
#include <string_view>

#include "lib/core/files.h"

// Ways to write that trade write_files's safety for speed.
namespace rigmill {

/// Like write_files, but it does not wait for the disk before it replaces a file. A power cut may
/// then leave that file empty, so this is for outputs that can be made again.
void write_files_without_flushing(std::span<const OutputFile> files);

/// A kill may leave only some of the bytes added. Throws an Error if it cannot.
void append_to_file(const Path& path, std::string_view bytes);

}  // namespace rigmill
