#pragma once

#include <memory>
#include <vector>

#include "cli/frame/command.h"
#include "cli/jobs/manifest.h"

namespace rigmill::cli {

/// A task made ready to run: its steps are the commands themselves, with the manifest's keys for
/// their flags.
class Pipeline {
public:
    /// Stores the task's options into `settings`. Throws an Error that names the place of a
    /// mistake.
    Pipeline(const Task& task, Settings& settings);

    /// Changes if and only if a setting does.
    std::uint64_t signature() const;

    /// One read, the steps in memory, and a write for each output.
    void run(Context& context);

private:
    struct Output {
        Path path;
        Settings settings;
    };

    void run_steps(Context& context);
    void set_flags(const json::Value& object, const std::vector<const Flag*>& flags,
                   const char* own_key);
    void add_step(const json::Value& step, Settings& settings);
    void add_output(const json::Value& output, Settings settings);

    const Task& task_;
    std::vector<std::unique_ptr<Command>> commands_;
    std::vector<Step*> steps_;
    std::vector<Output> outputs_;
    std::string description_;
};

}  // namespace rigmill::cli
