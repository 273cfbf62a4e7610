#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace rigmill {

using Path = std::filesystem::path;

/// Paths cross our interfaces as UTF-8, on every system.
Path path_from_utf8(std::string_view text);
std::string path_to_utf8(const Path& path);

/// In lower case and without the dot.
std::string extension_of(const Path& path);

/// The last part of a path written with either kind of slash, or after a drive letter.
std::string_view base_name(std::string_view written_path);

/// The existing file that Windows would open for the UTF-8 path `relative` from `folder`: either
/// kind of slash, and any letter case.
std::optional<Path> find_ignoring_case(const Path& folder, std::string_view relative);

}  // namespace rigmill
