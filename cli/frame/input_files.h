#pragma once

#include <map>
#include <span>
#include <vector>

#include "lib/core/file_identity.h"
#include "lib/core/file_log.h"
#include "lib/core/files.h"

namespace rigmill::cli {

/// The inputs that an output of the same kind may replace, as an edit in place does.
class RewritableFiles {
public:
    void add(const Path& input) { files_.push_back(input); }
    bool allows(const Path& output) const;

private:
    std::vector<Path> files_;
};

/// The files that a run has read or refers to, which it must not overwrite.
class InputFiles {
public:
    void add(const Path& file) { unidentified_.push_back(file); }
    void add(const FileLog& log);

    /// The input that is this file, under whatever name. Null if there is none.
    const Path* find(const Path& file);

    /// Throws an Error if `output` is one of them.
    void refuse_as_output(const Path& output);

    /// Likewise, but an output passes if it is rewritable or leaves the file as it is.
    void refuse_as_outputs(std::span<const OutputFile> outputs, const RewritableFiles& rewritable);

private:
    // Only an output that exists can be an input, so they are identified when one turns up.
    std::vector<Path> unidentified_;
    std::multimap<FileIdentity, Path> identified_;
};

/// Whether a file is there already, with other contents.
bool would_change_a_file(const OutputFile& output);

}  // namespace rigmill::cli
