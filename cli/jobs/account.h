#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/frame/context.h"

namespace rigmill::cli {

/// What is said of a job beyond its findings. Each costs more than the one before.
enum class Detail { none, facts, picture };

/// What a job made and found. The build cache keeps it for the time when the job is up to date.
struct JobResult {
    struct File {
        std::string path;
        std::uint64_t size = 0;
    };

    Detail detail = Detail::none;
    std::vector<Diagnostic> findings;  ///< Without the ignored ones. A failure is the last.
    std::vector<File> outputs;
    std::uint64_t bytes_read = 0;  ///< Of the model, its side files and its textures.
    std::string model;             ///< Counts, textures and clips, as a JSON object; or empty.
    std::string picture;           ///< A JPEG; or empty.
};

/// One job of a batch or a build, for the closing messages and the report.
struct Account {
    enum class Status { passed_over, done, up_to_date, failed };

    std::string input;  ///< Empty for a job that makes its scene from nothing.
    std::string label;
    Status status = Status::passed_over;
    JobResult result;
};

/// Has the job describe the first model that it shows. `result` must outlive the job's work.
void describe_model_of(Context& job, Detail detail, JobResult& result);

/// Takes the findings and files of a job that has ended.
void describe_end_of(Context& job, const std::optional<Error>& failure, JobResult& result);

/// How often one rule was met.
struct RuleTally {
    std::string rule;
    Level level = Level::note;  ///< The worst.
    std::size_t jobs = 0;
    std::vector<std::string> flags;  ///< Those that help.
};

/// The worst level first, and then the most jobs.
std::vector<RuleTally> tally_rules(std::span<const Account* const> accounts);

}  // namespace rigmill::cli
