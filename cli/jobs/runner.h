#pragma once

#include <functional>

#include "cli/frame/context.h"
#include "cli/jobs/account.h"

namespace rigmill::cli {

struct JobTally {
    std::size_t done = 0;
    std::size_t failed = 0;
    std::size_t skipped = 0;  ///< Their input turned out to be a part of another model.
    Outcome outcome = Outcome::done;
};

struct Jobs {
    std::size_t count = 0;
    std::size_t threads = 0;  ///< 0 for one per core.

    /// Does a job in a context of its own. It may be called again for the same job.
    std::function<void(std::size_t job, Context&)> work;

    /// Called for each job that succeeded, once its files are written. Never two at a time.
    std::function<void(std::size_t job, const Context&)> record;

    /// Where to tell of a job. It is filled in before `record` is called.
    std::function<Account&(std::size_t job)> account_of;
    Detail detail = Detail::none;

    /// If not, an input that is a part of another model is a failure.
    bool passes_over_parts = true;
};

/// Jobs work side by side, but write their files and print in order, so the results do not depend
/// on the number of threads. One that fails is reported at once and does not stop the rest; other
/// findings are left in the accounts. No job may
/// overwrite what another reads, so one that would change a file among the inputs goes last.
void run_jobs(const Jobs& jobs, Context& parent, JobTally& tally);

}  // namespace rigmill::cli
