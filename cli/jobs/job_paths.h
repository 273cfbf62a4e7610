#pragma once

#include <string>

#include "lib/core/paths.h"

namespace rigmill::cli {

/// What tells two paths apart, for finding two outputs that are one file.
std::string identity_of(const Path& path);

/// Whether it is named like a texture, a material list or another file that belongs to a model.
bool is_named_like_a_companion(const Path& path);

/// Spells paths as a build's records have them, starting from the manifest's folder, and back.
class RecordPaths {
public:
    explicit RecordPaths(const Path& manifest_folder);

    std::string stored(const Path& path) const;
    Path path_of(const std::string& stored) const;

private:
    Path folder_;
    Path absolute_folder_;
};

}  // namespace rigmill::cli
