#include "cli/jobs/build.h"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "cli/jobs/freshness.h"
#include "cli/jobs/leftovers.h"
#include "cli/jobs/pipeline.h"
#include "cli/jobs/runner.h"
#include "lib/core/checksum.h"
#include "lib/core/parallel.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

class Builder {
public:
    Builder(const BuildOptions& options, const std::vector<Task>& tasks, Context& context)
        : options_(options),
          context_(context),
          paths_(options.manifest.parent_path()),
          entries_(tasks.size()),
          accounts_(tasks.size()) {
        const Path usual_cache = (options.manifest.parent_path() / ".") +=
            Path(options.manifest.stem()) += ".cache";
        cache_path_ = options.cache.empty() ? usual_cache : options.cache;
        // The searches for the manifest's patterns go into every rule of the depfile. It asks only
        // whether they found anything, so their lists are cut short.
        searches_for_inputs_ = context.log().searches();
        for (Search& search : searches_for_inputs_)
            search.found.resize(search.found.empty() ? 0 : 1);

        // Every task is checked before any runs.
        parallel_for(
            tasks.size(),
            [&](std::size_t i) {
                Settings settings = context.settings;
                const std::uint64_t signature = Pipeline(tasks[i], settings).signature();
                entries_[i] = {&tasks[i], signature, record_key(tasks[i], signature),
                               std::move(settings.read), &accounts_[i]};
                accounts_[i] = {path_to_utf8(tasks[i].input), tasks[i].label()};
            },
            options.threads);

        LoadedCache earlier = read_cache(cache_path_, context.diagnostics);
        cache_is_other_file_ = earlier.is_other_file;
        context.depfile.add_written_file(cache_path_);
        leftovers_.add(earlier.records);
        for (const Entry& entry : entries_) cache_.insert(earlier.records.extract(entry.key));
        // Until the run ends, it is not known which of them the jobs will write again.
        leftovers_.store_in(cache_);
    }

    Outcome build() {
        refuse_clashes_with_reports();
        for (std::size_t round = 0, left = entries_.size(); left > 0; ++round) {
            std::vector<Entry*> entries;
            for (Entry& entry : entries_)
                if (entry.task->round == round) entries.push_back(&entry);
            left -= entries.size();
            build_round(entries);
        }
        print_findings(accounts_, context_);
        settle_leftovers();
        if (options_.dry_run) {
            context_.print(fmt::format("{} of {} would run\n", entries_.size() - fresh_,
                                       counted(entries_.size(), "job")));
            return Outcome::done;
        }
        describe_fresh_tasks();
        if (tally_.done > 0 || has_changed_cache_) {
            context_.inputs.refuse_as_output(cache_path_);
            write_cache(cache_path_, cache_);
        }
        options_.reports.write(path_to_utf8(options_.manifest), accounts_, {}, context_);
        context_.report(
            fmt::format("{}: {} built, {} up to date{}\n",
                        counted(entries_.size() - tally_.skipped, "job"), tally_.done, fresh_,
                        tally_.failed > 0 ? fmt::format(", {} failed", tally_.failed) : ""));
        return tally_.outcome;
    }

private:
    struct Entry {
        const Task* task = nullptr;
        std::uint64_t signature = 0;
        std::string key;
        ReadOptions read;
        Account* account = nullptr;
        std::string reason;  ///< Why it must run. Empty if it is up to date or has run.
    };

    /// What the task's record is filed under.
    std::string record_key(const Task& task, std::uint64_t signature) const {
        const std::vector<Path> outputs = task.outputs();
        return (task.input.empty() ? "" : paths_.stored(task.input)) + '\n' +
               (outputs.empty() ? std::to_string(signature) : paths_.stored(outputs.front()));
    }

    void refuse_clashes_with_reports() {
        if (!options_.reports.are_wanted()) return;
        std::vector<Path> outputs{cache_path_, context_.settings.depfile};
        std::erase(outputs, Path());
        for (const Entry& entry : entries_) {
            context_.inputs.add(entry.task->input);
            for (Path& output : entry.task->outputs()) outputs.push_back(std::move(output));
        }
        options_.reports.refuse_clashes(outputs, context_);
    }

    /// Keeps --clean from the files that the task names. Those in its record count too, since a
    /// task that failed or did not run has told of none.
    void protect_files_of(const Entry& entry) {
        for (const Path& output : entry.task->outputs()) outputs_.add(output);
        if (const BuildRecord* record = record_of(entry))
            for (const BuildRecord::File& file : record->outputs)
                outputs_.add(paths_.path_of(file.path));
        for (const std::string& input : inputs_of(entry))
            context_.inputs.add(path_from_utf8(input));
    }

    void settle_leftovers() {
        leftovers_.settle(cache_, paths_);
        if (options_.clean) {
            for (const Entry& entry : entries_) protect_files_of(entry);
            context_.inputs.add(context_.log());
            leftovers_.remove(paths_, outputs_, options_.dry_run, context_);
            has_changed_cache_ = cache_.contains(Leftovers::key);
        }
        leftovers_.store_in(cache_);
    }

    /// The report has the fresh tasks too. One whose record says too little runs once more, in
    /// memory only.
    void describe_fresh_tasks() {
        if (!options_.reports.are_wanted()) return;
        const std::string manifest = path_to_utf8(options_.manifest);
        std::vector<const Entry*> unknown;
        for (const Entry& entry : entries_) {
            if (entry.account->status != Account::Status::up_to_date) continue;
            const BuildRecord& record = cache_.at(entry.key);
            if (record.result.detail >= options_.reports.detail() &&
                record.manifest_of_result == manifest)
                entry.account->result = record.result;
            else
                unknown.push_back(&entry);
        }
        parallel_for(
            unknown.size(), [&](std::size_t i) { rehearse(*unknown[i]); }, options_.threads);
        for (const Entry* entry : unknown) keep_result(*entry, cache_.at(entry->key));
        has_changed_cache_ |= !unknown.empty();
    }

    void rehearse(const Entry& entry) const {
        Context job(context_.console);
        job.settings = context_.settings;
        JobResult& result = entry.account->result;
        describe_model_of(job, options_.reports.detail(), result);
        const auto failure = failure_of([&] { Pipeline(*entry.task, job.settings).run(job); });
        describe_end_of(job, failure, result);
        if (failure) result.detail = Detail::none;  // So that the next report tries again.
    }

    void keep_result(const Entry& entry, BuildRecord& record) const {
        if (!options_.reports.are_wanted()) return;
        record.result = entry.account->result;
        record.manifest_of_result = path_to_utf8(options_.manifest);
    }

    const BuildRecord* record_of(const Entry& entry) const {
        const auto found = cache_.find(entry.key);
        return found == cache_.end() ? nullptr : &found->second;
    }

    std::vector<std::string> inputs_of(const Entry& entry) const {
        std::vector<std::string> inputs;
        if (!entry.task->input.empty()) inputs.push_back(path_to_utf8(entry.task->input));
        if (const BuildRecord* record = record_of(entry))
            for (const BuildRecord::File& file : record->inputs)
                inputs.push_back(path_to_utf8(paths_.path_of(file.path)));
        return inputs;
    }

    /// The first input that an earlier task should have rewritten, but did not; or empty.
    std::string outdated_input(const Entry& entry) const {
        if (outdated_.empty()) return "";
        for (const std::string& input : inputs_of(entry))
            if (outdated_.contains(identity_of(path_from_utf8(input)))) return input;
        return "";
    }

    void build_round(const std::vector<Entry*>& entries) {
        Freshness freshness(paths_);
        parallel_for(
            entries.size(),
            [&](std::size_t i) {
                Entry& entry = *entries[i];
                const std::string outdated = outdated_input(entry);
                entry.reason =
                    options_.force ? "--force says so"
                    : !outdated.empty()
                        ? outdated + " is made by a job that runs"
                        : freshness.reason_to_run(record_of(entry), entry.signature, entry.read);
            },
            options_.threads);

        std::vector<Entry*> stale;
        for (Entry* entry : entries) {
            context_.inputs.add(entry->task->input);
            if (entry->reason.empty()) {
                ++fresh_;
                entry->account->status = Account::Status::up_to_date;
                depend_as_before(*entry);
                continue;
            }
            stale.push_back(entry);
            if (options_.dry_run)
                context_.print(
                    fmt::format("{}: {}\n", entry->task->label(), printable(entry->reason)));
        }
        if (!options_.dry_run && !stale.empty()) run(stale, freshness);
        for (const Entry* entry : stale)
            for (const Path& output :
                 entry->reason.empty() ? std::vector<Path>() : entry->task->outputs())
                outdated_.insert(identity_of(output));
    }

    void run(const std::vector<Entry*>& entries, Freshness& freshness) {
        std::vector<std::string> outdated;
        outdated.reserve(entries.size());
        for (const Entry* entry : entries) outdated.push_back(outdated_input(*entry));
        const auto work = [&](std::size_t i, Context& job) {
            if (!outdated[i].empty())
                throw Error("input-failed", {.file = outdated[i]},
                            "the job that makes this failed, so nothing is made from it");
            Pipeline(*entries[i]->task, job.settings).run(job);
        };

        const auto record = [&](std::size_t i, const Context& job) {
            Entry& entry = *entries[i];
            entry.reason.clear();
            if (!context_.settings.depfile.empty())
                add_rule(entry, dependencies_of({}, job.log(), job.diagnostics));
            cache_.erase(entry.key);
            if (std::optional<BuildRecord> made = freshness.record_of(job, entry.signature)) {
                keep_result(entry, *made);
                return keep(entry.key, std::move(*made));
            }
            // No record names these, but they are this run's, and may be a later one's to remove.
            for (const OutputFile& file : job.outputs()) {
                outputs_.add(file.path);
                if (!is_named_like_a_companion(file.path))
                    leftovers_.add({paths_.stored(file.path), checksum_of(file.bytes)});
            }
        };
        const auto account_of = [&](std::size_t i) -> Account& { return *entries[i]->account; };
        freshness.start_work();
        run_jobs(
            {entries.size(), options_.threads, work, record, account_of, options_.reports.detail()},
            context_, tally_);
    }

    void keep(const std::string& key, BuildRecord made) {
        cache_[key] = std::move(made);
        // A file that is no cache may be the input of a job to come, so it stays until all have
        // run.
        if (cache_is_other_file_) return;
        // If this fails, so does writing the whole cache at the end, which reports it.
        store_record(cache_path_, cache_, key, !std::exchange(has_written_cache_, true));
    }

    /// A fresh task still has inputs: for the depfile, and for other tasks to leave alone.
    void depend_as_before(const Entry& entry) {
        Dependencies rule{.inputs = inputs_of(entry)};
        for (const std::string& input : rule.inputs) context_.inputs.add(path_from_utf8(input));
        if (context_.settings.depfile.empty()) return;
        rule.searches = cache_.at(entry.key).searches;
        for (Search& search : rule.searches)
            search.folder = paths_.path_of(path_to_utf8(search.folder));
        add_rule(entry, std::move(rule));
    }

    void add_rule(const Entry& entry, Dependencies rule) {
        rule.inputs.push_back(path_to_utf8(options_.manifest));
        rule.searches.insert(rule.searches.end(), searches_for_inputs_.begin(),
                             searches_for_inputs_.end());
        for (const Path& output : entry.task->outputs()) {
            rule.target = path_to_utf8(output);
            context_.depfile.add_rule(rule);
        }
    }

    const BuildOptions& options_;
    Context& context_;
    RecordPaths paths_;
    Path cache_path_;
    std::vector<Entry> entries_;
    std::vector<Account> accounts_;
    std::vector<Search> searches_for_inputs_;
    BuildCache cache_;
    Leftovers leftovers_;
    InputFiles outputs_;  ///< What --clean must leave.
    bool has_changed_cache_ = false;
    bool cache_is_other_file_ = false;
    bool has_written_cache_ = false;
    std::set<std::string> outdated_;
    std::size_t fresh_ = 0;
    JobTally tally_;
};

}  // namespace

Outcome build_manifest(const BuildOptions& options, Context& context) {
    const FileContents file = context.read_file(options.manifest);
    return context.diagnostics.about(path_to_utf8(options.manifest), [&] {
        const Manifest manifest(file.bytes(), options.manifest);
        const std::vector<Task> tasks = manifest.tasks(context.diagnostics);
        context.settings.ignored.insert(manifest.ignored_rules());
        if (context.settings.strict && context.has_warnings()) return Outcome::findings;
        const FileLog::Scope jobs_have_their_own(nullptr);
        return Builder(options, tasks, context).build();
    });
}

}  // namespace rigmill::cli
