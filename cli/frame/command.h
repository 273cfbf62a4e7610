#pragma once

#include <memory>
#include <span>

#include "cli/frame/context.h"
#include "cli/frame/flags.h"

namespace rigmill::cli {

/// A command's arguments and what it does with them.
class Command {
public:
    virtual ~Command() = default;

    /// Its own flags, then whichever of the shared groups apply. The general ones are added for it.
    virtual void declare(Flags& flags, Settings& settings) = 0;
    virtual Outcome run(Context& context) = 0;
};

/// What a command does to a scene in memory. A command that is also this can be a step of a job in
/// a manifest, with its flags as the step's keys.
class Step {
public:
    virtual ~Step() = default;

    /// Checks the flags, and says how the input is to be read.
    virtual void prepare(Settings& /*settings*/) {}

    /// Only the first step of a job is asked for the scene.
    virtual Scene read(const Path& input, Context& context) { return context.read_model(input); }
    virtual bool must_come_first() const { return false; }

    virtual void apply(Scene& /*scene*/, Context& /*context*/) {}
};

/// A command that reads one model, changes it and writes it.
class EditCommand : public Command, public Step {
public:
    void declare(Flags& flags, Settings& settings) final;
    Outcome run(Context& context) final;

    /// The flags of the change itself.
    virtual void declare_edit(Flags& flags) = 0;

protected:
    /// Both are empty in a step.
    const Path& input() const { return input_; }
    const Path& output() const { return output_; }

    /// Whether the command has --dry-run, with which it needs no output and only reports.
    virtual bool offers_dry_run() const { return false; }
    bool is_dry_run() const { return is_dry_run_; }

private:
    Path input_;
    Path output_;
    bool is_dry_run_ = false;
};

/// A command as the help lists it.
struct CommandEntry {
    const char* name;     ///< One word, or two as in "act play".
    const char* summary;  ///< A line for the list of commands.
    const char* details;  ///< For its own help.
    const char* example;  ///< A whole command line.
    std::unique_ptr<Command> (*make)();
};

template <class AnyCommand>
std::unique_ptr<Command> make_command() {
    return std::make_unique<AnyCommand>();
}

/// The commands for one kind of job.
struct CommandGroup {
    const char* title;
    std::vector<CommandEntry> commands;
};

/// Both are in the order of the help.
std::span<const CommandGroup> command_groups();
std::span<const CommandEntry> all_commands();

}  // namespace rigmill::cli
