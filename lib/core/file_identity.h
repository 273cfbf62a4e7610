#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "lib/core/paths.h"

// Which file a path leads to, however it is spelt and through whatever links.
namespace rigmill {

/// A device, and a file's number on it.
using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;

/// Nothing unless the path leads to an ordinary file.
std::optional<FileIdentity> identity_of_file(const Path& path);

bool are_one_file(const Path& a, const Path& b);

/// Absolute and without dots. Links stay as they are.
Path absolute_path(const Path& path);

/// Absolute, and without links or dots. The end of the path need not exist.
Path real_path(const Path& path);

/// Whether `path` is `folder` or is below it. It only compares spellings, so give it real paths.
bool lies_within(const Path& path, const Path& folder);

}  // namespace rigmill
