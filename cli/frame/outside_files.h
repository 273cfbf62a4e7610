#pragma once

#include <span>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/core/file_log.h"

// Tells the user of files that a model has reached for outside its own folders.
namespace rigmill::cli {

/// Side files from in or below these folders need no note.
class TrustedFolders {
public:
    void add(const Path& folder) { folders_.push_back(folder); }
    bool hold(const Path& file) const;

    /// A note for each file that was read from outside them and the texture paths, unless the user
    /// named it. Nothing is noted while no folder is trusted.
    void note_files_outside(const FileLog& log, std::span<const Path> texture_paths,
                            Diagnostics& diagnostics) const;

private:
    std::vector<Path> folders_;
};

/// A note for each file that --confine kept from being read.
void note_withheld_files(const FileLog& log, Diagnostics& diagnostics);

}  // namespace rigmill::cli
