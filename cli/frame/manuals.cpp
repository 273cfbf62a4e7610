#include "cli/frame/manuals.h"

#include <map>

#include <fmt/core.h>

#include "cli/frame/help.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

/// Calls `visit(entry, flags)` for each command.
template <class Visit>
void for_each_command(Visit&& visit) {
    for (const CommandEntry& entry : all_commands()) {
        const std::unique_ptr<Command> command = entry.make();
        Flags flags;
        Settings settings;
        command->declare(flags, settings);
        declare_general_flags(flags, settings);
        visit(entry, flags);
    }
}

std::string replaced(std::string text, std::string_view part, std::string_view by) {
    for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; at += by.size())
        text.replace(at, part.size(), by);
    return text;
}

/// A reference lists each command's own flags, and then each shared group once.
struct Reference {
    std::string (*command)(const CommandEntry&, const std::string& usage);
    std::string (*group)(const std::string& heading);
    std::string (*flag)(const Flag&);

    std::string write() const {
        std::string text;
        std::map<std::string, std::map<std::string, std::string>> shared;
        for_each_command([&](const CommandEntry& entry, const Flags& flags) {
            text += command(entry, usage_line(entry, flags));
            for (const Flag& each : flags.all())
                (each.group.empty() ? text : shared[each.group][each.long_name()] = "") +=
                    flag(each);
        });
        for (const auto& [heading, flags] : shared) {
            text += group(heading);
            for (const auto& line : flags) text += line.second;
        }
        return text;
    }
};

std::string roff(const std::string& text) {
    return "\\&" + replaced(replaced(replaced(text, "\\", "\\e"), "-", "\\-"), "\n", "\n\\&");
}

std::string table_cell(const std::string& text) {
    return replaced(text, "|", "\\|");
}

constexpr const char* flag_table_head = "| Argument | Meaning |\n|---|---|\n";

}  // namespace

std::string man_page() {
    const Reference reference{
        [](const CommandEntry& entry, const std::string& usage) {
            return fmt::format(".SS {}\n{}.\n{}\n.PP\n.EX\n{}\n{}\n.EE\n", entry.name,
                               roff(entry.summary), roff(entry.details), roff(usage),
                               roff(entry.example));
        },
        [](const std::string& heading) { return fmt::format(".SS {} options\n", heading); },
        [](const Flag& flag) {
            return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(spelling_of(flag)), roff(flag.help));
        }};
    return ".TH RIGMILL 1 \"\" \"rigmill " RIGMILL_VERSION
           "\"\n.SH NAME\n"
           "rigmill \\- convert, split and check the model formats of the DirectX 9 era\n"
           ".SH SYNOPSIS\n.B rigmill\n.I COMMAND\n[arguments]\n.SH COMMANDS\n" +
           reference.write() +
           ".SH EXIT STATUS\n0: done. 1: bad input, findings or differences. 2: wrong usage, or a "
           "file that\ncannot be opened or written.\n";
}

std::string markdown_reference() {
    const Reference reference{
        [](const CommandEntry& entry, const std::string& usage) {
            return fmt::format("\n## {}\n\n{}.\n{}\n\n    {}\n    {}\n\n{}", entry.name,
                               entry.summary, entry.details, usage, entry.example, flag_table_head);
        },
        [](const std::string& heading) {
            return fmt::format("\n## {} options\n\n{}", heading, flag_table_head);
        },
        [](const Flag& flag) {
            return fmt::format("| `{}` | {} |\n", table_cell(spelling_of(flag)),
                               table_cell(flag.help));
        }};
    return "# Commands\n\n"
           "`rigmill manual markdown` prints this page from the program's own declarations.\n\n"
           "The exit code is 0 when done; 1 for bad input, findings or differences; and 2 for "
           "wrong usage or a\n"
           "file that cannot be opened or written. Results go to standard output, and diagnostics "
           "to standard\n"
           "error as `file:line:column: level: message [rule]`. A command that fails writes "
           "nothing. A model's\n"
           "path may be `-`, for standard input or output.\n" +
           reference.write();
}

std::string bash_completion() {
    std::vector<std::string> names;
    std::string cases;
    for_each_command([&](const CommandEntry& entry, const Flags& flags) {
        const std::vector<std::string_view> words = split_words(entry.name);
        names.emplace_back(words[0]);
        if (words.size() > 1)
            cases += fmt::format("    '{} : '*) words+=' {}' ;;&\n", words[0], words[1]);
        std::vector<std::string> options{"--help"};
        for (const Flag& flag : flags.all()) {
            if (!flag.is_positional()) options.push_back(flag.long_name());
            if (!flag.choices.empty())
                cases += fmt::format("    '{} '*' {}') words='{}' ;;\n", entry.name,
                                     flag.is_positional() ? entry.name : flag.long_name(),
                                     join(flag.choices, " "));
        }
        cases += fmt::format("    '{} '*) [[ $word == -* ]] && words='{}' ;;\n", entry.name,
                             join(options, " "));
    });
    return fmt::format(R"(_rigmill() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} words=''
    ((COMP_CWORD == 1)) && words='{}'
    case "${{COMP_WORDS[*]:1:COMP_CWORD-1}} : ${{COMP_WORDS[COMP_CWORD-1]}}" in
{}    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _rigmill rigmill
)",
                       join(names, " "), cases);
}

std::string zsh_completion() {
    std::string names;
    std::string cases;
    std::map<std::string_view, std::string> second_words;
    for_each_command([&](const CommandEntry& entry, const Flags& flags) {
        const std::vector<std::string_view> words = split_words(entry.name);
        names += fmt::format(" {}", words[0]);
        if (words.size() > 1) second_words[words[0]] += fmt::format(" {}", words[1]);
        cases += fmt::format("'{} '*) _arguments '*:file:_files'", entry.name);
        for (const Flag& flag : flags.all()) {
            if (flag.is_positional()) continue;
            const std::string values =
                flag.choices.empty() ? "_files" : '(' + join(flag.choices, " ") + ')';
            cases += fmt::format(" '*{}{}'", flag.long_name(),
                                 flag.kind == Flag::Kind::toggle ? "" : ":value:" + values);
        }
        cases += " ;;\n";
    });
    for (const auto& [first, seconds] : second_words)
        cases += fmt::format("'{} '*) compadd{} ;;\n", first, seconds);
    return fmt::format(
        "#compdef rigmill\n((CURRENT == 2)) && {{ compadd{}; return }}\ncase \"${{words[2,-1]}} \" "
        "in\n{}esac\n",
        names, cases);
}

std::string fish_completion() {
    std::string text;
    const auto quoted = [](const std::string& words) {
        return "'" + replaced(words, "'", "\\'") + "'";
    };
    for_each_command([&](const CommandEntry& entry, const Flags& flags) {
        const std::vector<std::string_view> words = split_words(entry.name);
        text += fmt::format("complete -c rigmill -f -n __fish_use_subcommand -a {} -d {}\n",
                            words[0], quoted(entry.summary));
        if (words.size() > 1)
            text += fmt::format("complete -c rigmill -n '__fish_seen_subcommand_from {}' -a {}\n",
                                words[0], words[1]);
        for (const Flag& flag : flags.all()) {
            if (flag.is_positional()) continue;
            const std::string value = flag.kind == Flag::Kind::toggle ? ""
                                      : flag.choices.empty()
                                          ? " -r"
                                          : " -x -a " + quoted(join(flag.choices, " "));
            text += fmt::format(
                "complete -c rigmill -n '__fish_seen_subcommand_from {}' -l {}{} -d {}\n",
                words.back(), flag.long_name().substr(2), value, quoted(flag.help));
        }
    });
    return text;
}

}  // namespace rigmill::cli
