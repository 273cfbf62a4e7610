#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/folders.h"
#include "lib/core/paths.h"

namespace rigmill {

/// Whether a file with this extension (in lower case, without the dot) is some kind of image.
bool is_image_extension(std::string_view extension);

/// The folders and then the file's name, without any drive. Either kind of slash will do.
std::vector<std::string> path_parts(std::string_view name);

/// The same name with each extension that we decode, in the order in which they stand in for each
/// other.
std::vector<std::string> other_image_names(const std::string& name);

/// Follows the parts of a path from `folder`, in any letter case. Nothing if one is not there.
std::optional<Path> follow_path(FolderListings& listings, Path folder,
                                std::span<const std::string> parts);

/// Finds the files that a model names, as its author's Windows machine would have, although they
/// have since been moved. Each folder is listed at most once, and not at all for a name that is
/// right as it stands.
class FileFinder {
public:
    /// `codepage` is that of names, in the model or on disk, that are not UTF-8.
    FileFinder(std::vector<Path> further_folders, int codepage)
        : further_folders_(std::move(further_folders)), codepage_(codepage), listings_(codepage) {}

    /// The file that a model in `folder` calls `name`. It may use either kind of slash and any
    /// letter case, and start with folders that exist no more.
    std::optional<Path> find(const Path& folder, std::string_view name);

    /// Like find, but settles for an image with the same stem and another extension, as the Quake
    /// engines do.
    std::optional<Path> find_image(const Path& folder, std::string_view name);

private:
    using Parts = std::span<const std::string>;

    std::optional<Path> search(const Path& folder, std::string_view name, bool any_extension);
    std::vector<Path> likely_folders(const Path& folder, Parts folders_in_name);

    std::vector<Path> further_folders_;
    int codepage_;
    FolderListings listings_;
};

}  // namespace rigmill
