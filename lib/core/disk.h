#pragma once

#include <cstdint>
#include <optional>
#include <system_error>

#include "lib/core/paths.h"

// Questions about one path, and removing a file. No FileLog records these, so what they look at
// does not become an input. To look for an input, use folders.h.
namespace rigmill {

bool path_exists(const Path& path);

/// Throws an Error that says why, if the path leads nowhere.
void require_path(const Path& path);

/// Both follow links.
bool is_folder(const Path& path);
bool is_ordinary_file(const Path& path);

/// Whether the path is an ordinary file itself, and no link to one.
bool is_file_and_no_link(const Path& path);

/// Each gives nothing if the file cannot be read.
std::optional<std::uint64_t> size_of_file(const Path& path);
std::optional<std::uint64_t> checksum_of_file(const Path& path);

using FileTime = std::filesystem::file_time_type;
std::optional<FileTime> modification_time(const Path& path);

/// Returns whether it removed a file. A file that is not there is no error.
bool remove_file(const Path& path, std::error_code& error);

}  // namespace rigmill
