#include "cli/frame/help.h"

#include <fmt/core.h>

#include "cli/frame/table.h"

namespace rigmill::cli {

std::string spelling_of(const Flag& flag) {
    std::string text = flag.names;
    if (const auto comma = text.find(','); comma != std::string::npos) text.insert(comma + 1, " ");
    if (!flag.value_name.empty()) text += ' ' + flag.value_name;
    return flag.repeats && !text.ends_with("...") ? text + "..." : text;
}

std::string program_help() {
    std::size_t name_width = 0;
    for (const CommandEntry& command : all_commands())
        name_width = std::max(name_width, std::string_view(command.name).size());
    std::string list;
    for (const CommandGroup& group : command_groups()) {
        list += fmt::format("\n{}:\n", group.title);
        for (const CommandEntry& command : group.commands)
            list += fmt::format("  {:{}}  {}\n", command.name, name_width, command.summary);
    }
    return "rigmill converts, splits and checks the model formats of the DirectX 9 era.\n\n"
           "Usage: rigmill COMMAND [arguments]\n" +
           list +
           "\nExample:\n  rigmill split hero.x --ranges hero.txt -o hero_clips.x\n\n"
           "'rigmill COMMAND --help' explains a command, and 'rigmill --version' gives the "
           "version.\n"
           "Exit codes: 0 done; 1 bad input, findings or differences; 2 wrong usage, or a file "
           "that\n"
           "cannot be opened or written.\n";
}

std::string usage_line(const CommandEntry& command, const Flags& flags) {
    std::string line = fmt::format("rigmill {}", command.name);
    for (const Flag& flag : flags.all()) {
        if (flag.is_positional())
            line += flag.required ? ' ' + spelling_of(flag) : " [" + spelling_of(flag) + ']';
        else if (flag.required)
            line += ' ' + flag.names.substr(0, flag.names.find(',')) + ' ' + flag.value_name;
    }
    return line + " [options]";
}

std::string command_help(const CommandEntry& command, const Flags& flags) {
    std::string text = fmt::format("{}.\n\nUsage: {}\n\n{}\n", command.summary,
                                   usage_line(command, flags), command.details);
    for (auto flag = flags.all().begin(); flag != flags.all().end();) {
        const std::string& group = flag->group;
        TableRows rows;
        for (; flag != flags.all().end() && flag->group == group; ++flag)
            rows.push_back({spelling_of(*flag), flag->help});
        text +=
            fmt::format("\n{}:\n{}", group.empty() ? "Arguments" : group, format_table(rows, "ll"));
    }
    return text + fmt::format("\nExample:\n  {}\n", command.example);
}

}  // namespace rigmill::cli
