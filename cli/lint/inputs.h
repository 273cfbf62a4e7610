#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/core/folders.h"
#include "lib/core/paths.h"

namespace rigmill::lint {

enum class FileKind { actions, callbacks, model };

/// By the extension.
FileKind kind_of(const Path& path);

bool is_named_like_json(const Path& path);

/// Files as they are, and for a folder each action file, callback file and model of our own formats
/// below it, sorted. Hidden folders are left out. Throws an Error if a path does not exist.
std::vector<Path> files_to_lint(std::span<const Path> paths, bool with_models = true);

/// Finds the files that share a base name, letter case aside. It lists each folder once.
class Siblings {
public:
    // Each gives an empty path if there is none.
    Path model_of(const Path& file);
    Path actions_of(const Path& file);
    Path callbacks_of(const Path& file);

private:
    Path find(const Path& file, const std::string& extension);

    FolderListings listings_;
};

}  // namespace rigmill::lint
