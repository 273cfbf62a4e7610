#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/lint/finding.h"
#include "cli/lint/inputs.h"
#include "cli/lint/known_sets.h"
#include "cli/lint/options.h"
#include "lib/core/files.h"

// Says what a game will really do with action files, callback files and models.
namespace rigmill::lint {

struct Result {
    /// File by file. With Options::fix, those that are left after the repairs.
    std::vector<Finding> findings;
    /// Not yet written.
    std::vector<OutputFile> repaired_files;
    std::size_t repairs = 0;
    std::size_t files_checked = 0;
    bool could_read_all = true;
};

/// Checks files and folders. A model is read once, however many files need it. Throws an Error only
/// if a path does not exist. `piped`, if given, is one more file, which is not on the disk.
Result lint_paths(std::span<const Path> paths, const Options& options,
                  const OutputFile* piped = nullptr);

/// The warning for a folder in which files were expected.
Diagnostic nothing_to_check(const Path& folder);

/// Checks an .ACT or .CBD file in memory; `path` says which it is. `sets` may be null.
Result lint_ini(std::string_view bytes, const Path& path, const KnownSets* sets,
                const Options& options);

}  // namespace rigmill::lint
