#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/core/paths.h"

namespace rigmill::cli {

/// What one task read and wrote. It claims nothing about the files as they are now, so no accident
/// to it or to them can make a wrong output pass for fresh. Paths start from the manifest's folder.
struct BuildRecord {
    struct File {
        std::string path;
        std::uint64_t checksum = 0;
    };

    std::string program_version;
    std::uint64_t signature = 0;
    std::vector<File> inputs;
    std::vector<File> outputs;
    std::vector<std::pair<std::string, std::string>> missing_textures;  ///< Model and name.
};

/// By the task's key.
using BuildCache = std::map<std::string, BuildRecord>;

/// Empty if there is none, and with a note if it is damaged or of a later version.
BuildCache read_cache(const Path& path, Diagnostics& diagnostics);
void write_cache(const Path& path, const BuildCache& cache);

}  // namespace rigmill::cli
