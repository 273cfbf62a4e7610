#include "cli/jobs/job_keys.h"

#include <set>

#include "lib/core/text.h"

namespace rigmill::cli {

std::vector<const CommandEntry*> step_commands() {
    std::vector<const CommandEntry*> commands;
    for (const CommandEntry& command : all_commands())
        if (dynamic_cast<Step*>(command.make().get())) commands.push_back(&command);
    return commands;
}

std::string key_of(const Flag& flag) {
    return flag.is_positional() ? to_lower(flag.names) : flag.long_name().substr(2);
}

std::vector<const Flag*> manifest_flags(const Flags& flags, const CommandEntry* command) {
    std::vector<const Flag*> usable;
    for (const Flag& flag : flags.all()) {
        const bool names_model =
            (flag.is_positional() && !flag.repeats) || flag.role == Flag::Role::model_output;
        const bool belongs_to_job = command != nullptr && !flag.group.empty();
        if (!names_model && !belongs_to_job && flag.role != Flag::Role::command_line_only)
            usable.push_back(&flag);
    }
    return usable;
}

void declare_job_options(Flags& flags, Settings& settings) {
    declare_reading_flags(flags, settings);
    declare_writing_flags(flags, settings);
    declare_strictness_flags(flags, settings);
}

bool names_an_output(const std::string& step, const std::string& key) {
    static const std::set<std::pair<std::string, std::string>> output_keys = [] {
        std::set<std::pair<std::string, std::string>> keys;
        for (const CommandEntry* entry : step_commands()) {
            const std::unique_ptr<Command> command = entry->make();
            Flags flags;
            Settings settings;
            command->declare(flags, settings);
            for (const Flag& flag : flags.all())
                if (flag.role == Flag::Role::own_output) keys.emplace(entry->name, key_of(flag));
        }
        return keys;
    }();
    return output_keys.contains({step, key});
}

}  // namespace rigmill::cli
