#include "cli/frame/parse.h"

#include <algorithm>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

/// Declaring every flag to the parser takes about as long as converting a small model.
bool may_be_given(const Flag& flag, std::span<const std::string> arguments) {
    const bool has_one_long_name =
        flag.names.starts_with("--") && flag.names.find(',') == std::string::npos;
    const auto names_it = [&](const std::string& word) { return word.starts_with(flag.names); };
    return flag.required || !has_one_long_name || std::ranges::any_of(arguments, names_it);
}

void declare_to_parser(CLI::App& parser, const Flag& flag) {
    if (flag.kind == Flag::Kind::toggle) {
        parser.add_flag_callback(flag.names, [&flag] { flag.set(""); });
        return;
    }
    CLI::Option* option = parser.add_option(flag.names, [&flag](const CLI::results_t& values) {
        for (const std::string& value : values) flag.set(value);
        return true;
    });
    if (!flag.repeats) return;
    option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    if (flag.is_positional() || flag.value_name.ends_with("..."))
        option->expected(1, -1)->allow_extra_args();
}

Error unexpected_argument(const Flags& flags, const std::string& argument) {
    if (argument.size() < 2 || argument[0] != '-')
        return usage_error(fmt::format("one argument too many: '{}'", argument));
    std::vector<std::string> names;
    for (const Flag& flag : flags.all()) names.push_back(flag.long_name());
    const auto close = nearest_match(argument.substr(0, argument.find('=')), names);
    return usage_error(fmt::format("there is no option {}", argument),
                       close ? fmt::format("did you mean {}?", *close) : "");
}

}  // namespace

void parse_arguments(const Flags& flags, std::span<const std::string> arguments) {
    CLI::App parser;
    parser.set_help_flag();
    parser.allow_extras();
    parser.allow_windows_style_options(false);
    for (const Flag& flag : flags.all())
        if (may_be_given(flag, arguments)) declare_to_parser(parser, flag);

    try {
        parser.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
    } catch (const CLI::ParseError& error) {
        throw usage_error(error.what());
    }
    for (const std::string& extra : parser.remaining())
        if (extra != "--") throw unexpected_argument(flags, extra);
    for (const Flag& flag : flags.all())
        if (flag.required && parser.count(flag.long_name()) == 0)
            throw usage_error(
                fmt::format("{} is missing", flag.names.substr(0, flag.names.find(','))));
}

}  // namespace rigmill::cli
