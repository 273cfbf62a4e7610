#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "cli/jobs/account.h"
#include "lib/core/diagnostic.h"
#include "lib/core/file_log.h"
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
    std::vector<Search> searches;

    /// Model and name. Only version 1 of the cache, which had no searches, made such entries.
    std::vector<std::pair<std::string, std::string>> missing_textures;

    /// For a report, if one was asked for. Its paths start from the working folder of that time, so
    /// it serves only while the manifest is reached by the same path.
    JobResult result;
    std::string manifest_of_result;
};

/// By the task's key.
using BuildCache = std::map<std::string, BuildRecord>;

struct LoadedCache {
    BuildCache records;
    bool is_other_file = false;  ///< Something is at the path that does not start as a cache does.
};

/// No records if there is none, and also a note if it is damaged or of a later version.
LoadedCache read_cache(const Path& path, Diagnostics& diagnostics);
void write_cache(const Path& path, const BuildCache& cache);

/// Stores one of the cache's records at once, so that an interrupted run keeps it. A run's first
/// record writes the whole cache, and later ones are appended. A failure is passed over.
void store_record(const Path& path, const BuildCache& cache, const std::string& key, bool is_first);

}  // namespace rigmill::cli
