#include "cli/lint/lint.h"

#include <algorithm>
#include <iterator>
#include <map>

#include "cli/lint/act_checks.h"
#include "cli/lint/model_checks.h"
#include "formats/common/memory_estimate.h"
#include "lib/core/parallel.h"

namespace rigmill::lint {
namespace {

bool is_colour_table(std::string_view bytes) {
    constexpr std::size_t palette_size = 768;
    return (bytes.size() == palette_size || bytes.size() == palette_size + 4) &&
           detect_encoding(bytes) == TextEncoding::bytes;
}

struct Job {
    Path path;
    bool is_asked_for = true;  ///< False for a model that is read only for the names of its sets.
    Index model = no_index;    ///< The job that reads an action file's model.
    Result result;
    std::optional<KnownSets> sets;
    const std::string* piped_bytes = nullptr;
};

std::vector<Job> plan_jobs(const std::vector<Path>& files, const Options& options) {
    std::vector<Job> jobs;
    std::map<Path, Index> models;
    for (const Path& file : files) {
        if (kind_of(file) == FileKind::model)
            models.emplace(file.lexically_normal(), count_of(jobs));
        jobs.push_back({file});
    }
    Siblings siblings;
    for (std::size_t i = 0; i < files.size(); ++i) {
        if (kind_of(files[i]) == FileKind::model) continue;
        const Path model = options.model.empty() ? siblings.model_of(files[i]) : options.model;
        if (model.empty()) continue;
        const auto [known, is_new] = models.emplace(model.lexically_normal(), count_of(jobs));
        if (is_new) jobs.push_back({model, false});
        jobs[i].model = known->second;
    }
    return jobs;
}

bool reads_model(const Job& job) {
    return !job.is_asked_for || kind_of(job.path) == FileKind::model;
}

void run_job(Job& job, const std::vector<Job>& jobs, const Options& options) {
    try {
        FileLog::mark_as_named(job.path);
        std::optional<FileContents> file;
        const std::string_view bytes = job.piped_bytes
                                           ? *job.piped_bytes
                                           : file.emplace(job.path, options.read.limits).bytes();
        if (reads_model(job)) {
            CheckedModel model = check_model(bytes, job.path, options, job.is_asked_for);
            job.result.findings = std::move(model.findings);
            job.sets = std::move(model.sets);
        } else {
            const bool has_sets = job.model != no_index && jobs[job.model].sets;
            job.result =
                lint_ini(bytes, job.path, has_sets ? &*jobs[job.model].sets : nullptr, options);
        }
    } catch (Error& error) {
        error.blame(path_to_utf8(job.path));
        job.result.findings.push_back({error.diagnostic()});
        job.result.could_read_all = error.fault() == Fault::bad_input;
    }
}

}  // namespace

Diagnostic nothing_to_check(const Path& folder) {
    return {"no-input",
            Level::warning,
            {.file = path_to_utf8(folder)},
            "there is no file here that lint checks"};
}

Result lint_ini(std::string_view bytes, const Path& path, const KnownSets* sets,
                const Options& options) {
    // One repair can uncover another, as when a set's name loses its comment.
    constexpr int most_passes = 4;
    check_typed_text(bytes, options.read.limits);
    Result result{.files_checked = 1};
    std::string repaired;
    for (int pass = 1;; ++pass) {
        const ini::Document document(pass == 1 ? bytes : repaired, options.read.codepage);
        IniReport report(document, options);
        (kind_of(path) == FileKind::callbacks ? check_cbd : check_act)(report, sets);
        result.findings = report.take_findings();

        const std::size_t repairs = std::ranges::count(result.findings, true, &Finding::fixable);
        if (!options.fix || repairs == 0 || pass == most_passes) break;
        result.repairs += repairs;
        repaired = report.repaired();
    }
    if (result.repairs > 0) result.repaired_files.push_back({path, std::move(repaired)});
    for (Finding& finding : result.findings) {
        finding.diagnostic.where.file = path_to_utf8(path);
        if (finding.diagnostic.rule == "wrong-content" && is_colour_table(bytes))
            finding.diagnostic.hint = "it has the size of a Photoshop colour table";
    }
    return result;
}

Result lint_paths(std::span<const Path> paths, const Options& options, const OutputFile* piped) {
    std::vector<Path> files = files_to_lint(paths);
    if (piped) files.push_back(piped->path);
    std::vector<Job> jobs = plan_jobs(files, options);
    if (piped) jobs[files.size() - 1].piped_bytes = &piped->bytes;
    for (const bool models : {true, false}) {
        std::vector<Job*> stage;
        for (Job& job : jobs)
            if (reads_model(job) == models) stage.push_back(&job);
        parallel_for(stage.size(), [&](std::size_t i) { run_job(*stage[i], jobs, options); });
    }

    Result all{.files_checked = files.size()};
    if (files.empty() && !options.ignored_rules.contains("no-input"))
        all.findings.push_back({nothing_to_check(paths.front())});
    for (Job& job : jobs) {
        std::ranges::move(job.result.findings, std::back_inserter(all.findings));
        std::ranges::move(job.result.repaired_files, std::back_inserter(all.repaired_files));
        all.repairs += job.result.repairs;
        all.could_read_all = all.could_read_all && job.result.could_read_all;
    }
    return all;
}

}  // namespace rigmill::lint
