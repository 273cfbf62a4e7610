#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/core/file_log.h"
#include "lib/core/files.h"

namespace rigmill::cli {

/// An output and what it was made from, in UTF-8.
struct Dependencies {
    std::string target;
    std::vector<std::string> inputs;  ///< The main one first.
    std::vector<Search> searches;
    bool lacks_a_file = false;  ///< One that the model names, and not merely an optional one.
};

/// A rule that makes `target` depend on all that the log has read and looked for.
Dependencies dependencies_of(const Path& target, const FileLog& log,
                             const Diagnostics& diagnostics);

struct DepfileOptions {
    /// Files that the run writes besides the targets, the depfile among them.
    std::vector<Path> other_outputs;
    /// Make takes some things that Ninja does not, so the text may lean towards it.
    bool is_run_by_make = false;
};

/// In the syntax that Make and Ninja share, as far as there is one, and with a finding for a name
/// that only one can read. Throws an Error for a path that neither can.
std::string depfile_text(std::span<const Dependencies> rules, const DepfileOptions& options,
                         Diagnostics& diagnostics);

/// Collects the rules of a run.
class Depfile {
public:
    void add_rule(Dependencies rule) { rules_.push_back(std::move(rule)); }

    /// For a file that the run writes by itself, such as a cache or a report.
    void add_written_file(const Path& file) { written_.push_back(file); }

    /// Throws an Error if `path` is that of one of the outputs, targets or written files.
    OutputFile encode(const Path& path, std::span<const OutputFile> outputs,
                      Diagnostics& diagnostics) const;

private:
    std::vector<Dependencies> rules_;
    std::vector<Path> written_;
};

}  // namespace rigmill::cli
