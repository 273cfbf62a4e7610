#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "cli/frame/context.h"
#include "cli/jobs/cache.h"
#include "cli/jobs/job_paths.h"
#include "lib/core/disk.h"
#include "lib/core/folders.h"

namespace rigmill::cli {

/// Compares records with the files, by content alone, and repeats their searches. One serves one
/// round of tasks, and reads each file and folder once.
class Freshness {
public:
    explicit Freshness(const RecordPaths& paths) : paths_(paths) {}

    /// Why the task must run; empty if it need not. `record` may be null. Safe on several threads.
    std::string reason_to_run(const BuildRecord* record, std::uint64_t signature,
                              const ReadOptions& options);

    /// Call it before any task runs. A file that changes after this is not recorded as read.
    void start_work();

    /// Nothing if an input may have changed while the job ran, or --confine withheld one.
    std::optional<BuildRecord> record_of(const Context& job, std::uint64_t signature);

private:
    std::string outcome_of_repeating(Search search);
    std::optional<std::uint64_t> checksum_now(const std::string& stored);

    const RecordPaths& paths_;
    FileTime work_started_;
    std::mutex mutex_;
    std::map<int, FolderListings> listings_;  ///< By code page.
    std::unordered_map<std::string, std::optional<std::uint64_t>> checksums_;
};

}  // namespace rigmill::cli
