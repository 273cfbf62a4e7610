#pragma once

#include <map>
#include <vector>

#include "lib/core/file_identity.h"
#include "lib/core/file_log.h"
#include "lib/core/files.h"

namespace rigmill::cli {

/// The files that a run has read or refers to, which it must not overwrite.
class InputFiles {
public:
    void add(const Path& file) { unidentified_.push_back(file); }
    void add(const FileLog& log);

    /// Throws an Error if `output` is one of them, under whatever name.
    void refuse_as_output(const Path& output);

private:
    // Only an output that exists can be an input, so they are identified when one turns up.
    std::vector<Path> unidentified_;
    std::multimap<FileIdentity, Path> identified_;
};

/// Whether a file is there already, with other contents.
bool would_change_a_file(const OutputFile& output);

}  // namespace rigmill::cli
