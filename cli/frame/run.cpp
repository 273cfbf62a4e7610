#include "cli/frame/run.h"

#include <algorithm>

#include <fmt/core.h>

#include "cli/frame/command.h"
#include "cli/frame/help.h"
#include "cli/frame/parse.h"
#include "formats/common/textures/index.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

using Arguments = std::span<const std::string>;

bool asks_for(Arguments arguments, std::string_view flag) {
    const auto end_of_flags = std::ranges::find(arguments, "--");
    return std::find(arguments.begin(), end_of_flags, flag) != end_of_flags;
}

/// Takes the command's name off the front of the arguments.
const CommandEntry* take_command(Arguments& arguments) {
    for (const CommandEntry& command : all_commands()) {
        const std::vector<std::string_view> words = split_words(command.name);
        if (words.size() > arguments.size() ||
            !std::equal(words.begin(), words.end(), arguments.begin()))
            continue;
        arguments = arguments.subspan(words.size());
        return &command;
    }
    return nullptr;
}

Error unknown_command(const std::string& word) {
    std::vector<std::string> names;
    std::vector<std::string> completions;
    for (const CommandEntry& command : all_commands()) {
        names.emplace_back(command.name);
        if (names.back().starts_with(word + ' ')) completions.push_back(names.back());
    }
    if (const auto close = nearest_match(word, names); close && completions.empty())
        completions.push_back(*close);
    return usage_error(fmt::format("there is no command '{}'", word),
                       completions.empty()
                           ? "'rigmill --help' lists the commands"
                           : fmt::format("did you mean '{}'?", join(completions, "' or '")));
}

Outcome dispatch(Arguments arguments, Context& context) {
    const Console& console = context.console;
    if (arguments.empty()) {
        console.err.write(program_help());
        return Outcome::cannot_run;
    }
    if (asks_for(arguments, "--version")) {
        console.out.write("rigmill " RIGMILL_VERSION "\n");
        return Outcome::done;
    }
    const bool wants_help =
        arguments[0] == "help" || asks_for(arguments, "--help") || asks_for(arguments, "-h");
    if (arguments[0] == "help") arguments = arguments.subspan(1);

    const CommandEntry* entry = take_command(arguments);
    if (entry == nullptr) {
        if (!wants_help) throw unknown_command(arguments[0]);
        console.out.write(program_help());
        return Outcome::done;
    }
    const std::unique_ptr<Command> command = entry->make();
    Flags flags;
    command->declare(flags, context.settings);
    declare_general_flags(flags, context.settings);
    if (wants_help) {
        console.out.write(command_help(*entry, flags));
        return Outcome::done;
    }
    try {
        parse_arguments(flags, arguments);
    } catch (const Error& error) {
        if (!error.diagnostic().hint.empty()) throw;
        throw usage_error(error.what(), "usage: " + usage_line(*entry, flags));
    }
    index_textures(context.settings.read, {});
    Outcome outcome = Outcome::done;
    context.watch([&] { outcome = command->run(context); });
    context.finish();
    return outcome;
}

}  // namespace

int run(std::span<const std::string> arguments, const Console& console) {
    Context context(console);
    Outcome outcome = Outcome::done;
    const std::optional<Error> failure =
        failure_of([&] { outcome = dispatch(arguments, context); });
    return static_cast<int>(failure ? context.fail(*failure) : outcome);
}

}  // namespace rigmill::cli
