#pragma once

#include <map>
#include <string>

#include "cli/frame/context.h"
#include "cli/jobs/cache.h"
#include "cli/jobs/job_paths.h"

namespace rigmill::cli {

/// The files that builds have written, so that --clean can remove those that no job writes now.
class Leftovers {
public:
    /// The cache keeps them in a record under this key, which no task has.
    static constexpr const char* key = "";

    /// Remembers the outputs of all these records.
    void add(const BuildCache& cache);
    void add(BuildRecord::File file) { checksums_[std::move(file.path)] = file.checksum; }

    /// Forgets the files that are gone, or that the records of current tasks claim.
    void settle(const BuildCache& cache, const RecordPaths& paths);

    /// Removes each file that is still as it was written, and that the run does not read or write
    /// under another name.
    void remove(const RecordPaths& paths, InputFiles& outputs, bool dry_run, Context& context);

    void store_in(BuildCache& cache) const;

private:
    std::map<std::string, std::uint64_t> checksums_;
};

}  // namespace rigmill::cli
