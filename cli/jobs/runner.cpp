#include "cli/jobs/runner.h"

#include <algorithm>
#include <memory>
#include <mutex>
#include <unordered_map>

#include <fmt/core.h>

#include "cli/jobs/job_paths.h"
#include "cli/jobs/messages.h"
#include "formats/common/textures/image_cache.h"
#include "lib/core/checksum.h"
#include "lib/core/folder_listing.h"
#include "lib/core/parallel.h"
#include "lib/core/shared_while_held.h"

namespace rigmill::cli {
namespace {

class ProgressBar {
public:
    ProgressBar(const Context& context, std::size_t total)
        : stream_(context.console.err),
          total_(total),
          is_shown_(stream_.is_terminal && !context.settings.quiet && total > 1) {}

    void draw(std::size_t done) const {
        if (!is_shown_) return;
        const std::size_t filled = width * done / total_;
        stream_.write(fmt::format("\r[{}{}] {}/{}", std::string(filled, '#'),
                                  std::string(width - filled, ' '), done, total_));
    }

    void erase() const {
        if (is_shown_) stream_.write('\r' + std::string(width + 20, ' ') + '\r');
    }

private:
    static constexpr std::size_t width = 30;
    const Stream& stream_;
    std::size_t total_;
    bool is_shown_;
};

class Runner {
public:
    Runner(const Jobs& jobs, Context& parent, JobTally& tally)
        : jobs_(jobs),
          parent_(parent),
          tally_(tally),
          attempts_(jobs.count),
          bar_(parent, jobs.count) {}

    void run() {
        bar_.draw(0);
        parent_.inputs.add(parent_.log());
        parallel_for(
            jobs_.count, [&](std::size_t job) { hand_in(job, attempt(job)); }, jobs_.threads);
        for (auto& [job, result] : postponed_) commit(job, std::move(result));
        bar_.erase();
    }

private:
    struct Attempt {
        explicit Attempt(const Console& console) : context(console) {}
        Context context;
        std::optional<Error> failure;
        JobResult told;
        std::vector<std::pair<std::string, std::uint64_t>> files;  ///< Identity and checksum.
    };

    std::unique_ptr<Attempt> attempt(std::size_t job) const {
        auto result = std::make_unique<Attempt>(parent_.console);
        Context& context = result->context;
        context.settings = parent_.settings;
        context.settings.depfile.clear();
        context.is_one_of_many = jobs_.count > 1;
        context.holds_findings = true;
        describe_model_of(context, jobs_.detail, result->told);
        result->failure = failure_of([&] { context.watch([&] { jobs_.work(job, context); }); });
        for (const OutputFile& file : context.outputs())
            result->files.emplace_back(identity_of(file.path), checksum_of(file.bytes));
        return result;
    }

    /// Whoever finds the next job in order ready commits it, while the others go on working.
    void hand_in(std::size_t job, std::unique_ptr<Attempt> result) {
        std::unique_lock lock(mutex_);
        attempts_[job] = std::move(result);
        if (std::exchange(is_committing_, true)) return;
        for (; next_ < attempts_.size() && attempts_[next_]; ++next_) {
            std::unique_ptr<Attempt> ready = std::move(attempts_[next_]);
            lock.unlock();
            parent_.inputs.add(ready->context.log());
            if (may_replace_a_later_input(*ready))
                postponed_.emplace_back(next_, std::move(ready));
            else
                commit(next_, std::move(ready));
            lock.lock();
        }
        is_committing_ = false;
    }

    /// Which textures and side files a job reads is not known until it has run.
    static bool may_replace_a_later_input(const Attempt& result) {
        const Context& job = result.context;
        return !result.failure && std::ranges::any_of(job.outputs(), [&](const OutputFile& file) {
            return is_named_like_a_companion(file.path) && identity_of_file(file.path) &&
                   job.trusted_folders.hold(file.path) && !job.rewritable.allows(file.path) &&
                   would_change_a_file(file);
        });
    }

    const OutputFile* clash_in(const Attempt& result) const {
        for (std::size_t i = 0; i < result.files.size(); ++i) {
            const auto known = written_.find(result.files[i].first);
            if (known != written_.end() && known->second != result.files[i].second)
                return &result.context.outputs()[i];
        }
        return nullptr;
    }

    void commit(std::size_t job, std::unique_ptr<Attempt> result) {
        // Two jobs may have chosen one name for their copies of textures. The earlier job's file is
        // on the disk by now, so a second attempt chooses another.
        if (!result->failure && clash_in(*result)) result = attempt(job);
        if (const OutputFile* file = result->failure ? nullptr : clash_in(*result))
            result->failure = Error("output-clash", {.file = path_to_utf8(file->path)},
                                    "an earlier input has written this file, with other contents");

        bar_.erase();
        if (!result->failure)
            result->failure = failure_of([&] {
                parent_.inputs.refuse_as_outputs(result->context.outputs(),
                                                 result->context.rewritable);
                result->context.finish();
            });
        Account& account = jobs_.account_of(job);
        describe_end_of(result->context, result->failure, result->told);
        account.result = std::move(result->told);
        if (!result->failure) {
            account.status = Account::Status::done;
            written_.insert(result->files.begin(), result->files.end());
            for (const OutputFile& file : result->context.outputs())
                listings_->add_written_file(file.path);
            jobs_.record(job, result->context);
            ++tally_.done;
        } else if (jobs_.passes_over_parts &&
                   result->failure->diagnostic().rule == "companion-file") {
            ++tally_.skipped;
        } else {
            account.status = Account::Status::failed;
            print_failure(account, parent_);
            tally_.outcome = std::max(tally_.outcome, outcome_of(*result->failure));
            ++tally_.failed;
        }
        bar_.draw(++committed_);
    }

    const Jobs& jobs_;
    Context& parent_;
    JobTally& tally_;
    std::mutex mutex_;
    std::vector<std::unique_ptr<Attempt>> attempts_;
    std::vector<std::pair<std::size_t, std::unique_ptr<Attempt>>> postponed_;
    std::size_t next_ = 0;
    std::size_t committed_ = 0;
    bool is_committing_ = false;
    std::unordered_map<std::string, std::uint64_t> written_;
    std::shared_ptr<SharedListings> listings_ = SharedWhileHeld<SharedListings>::hold();
    ProgressBar bar_;
};

}  // namespace

void run_jobs(const Jobs& jobs, Context& parent, JobTally& tally) {
    const std::shared_ptr<ImageCache> images = jobs.count > 1 ? share_image_work() : nullptr;
    Runner(jobs, parent, tally).run();
}

}  // namespace rigmill::cli
