#include "cli/frame/flags.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

/// What is wanted, if `value` is not that.
const char* unmet_need(std::optional<double> value, Numbers accepted) {
    constexpr double largest_whole = 0x1p53;
    const bool whole = value && *value == std::floor(*value) && *value <= largest_whole;
    switch (accepted) {
        case Numbers::any: return value ? nullptr : "a number";
        case Numbers::positive: return value && *value > 0 ? nullptr : "a number above 0";
        case Numbers::not_negative: return value && *value >= 0 ? nullptr : "a number from 0 up";
        case Numbers::whole: return whole && *value >= 0 ? nullptr : "a whole number from 0 up";
        case Numbers::whole_positive: break;
    }
    return whole && *value > 0 ? nullptr : "a whole number from 1 up";
}

}  // namespace

Flag& Flags::add(Flag flag) {
    const auto own = std::ranges::find(all_, flag.names, &Flag::names);
    if (own != all_.end()) return *own;
    flag.group = group_;
    return all_.emplace_back(std::move(flag));
}

Flag& Flags::toggle(std::string names, bool& target, std::string help) {
    return add({std::move(names), "", std::move(help), Flag::Kind::toggle,
                [&target](const std::string& /*value*/) { target = true; }});
}

Flag& Flags::text(std::string names, std::string value_name, std::string& target,
                  std::string help) {
    return add({std::move(names), std::move(value_name), std::move(help), Flag::Kind::text,
                [&target](const std::string& value) { target = value; }});
}

Flag& Flags::texts(std::string names, std::string value_name, std::vector<std::string>& target,
                   std::string help) {
    Flag& flag = add({std::move(names), std::move(value_name), std::move(help), Flag::Kind::text,
                      [&target](const std::string& value) { target.push_back(value); }});
    flag.repeats = true;
    return flag;
}

Flag& Flags::path(std::string names, std::string value_name, Path& target, std::string help) {
    return add({std::move(names), std::move(value_name), std::move(help), Flag::Kind::path,
                [&target](const std::string& value) { target = path_from_utf8(value); }});
}

Flag& Flags::paths(std::string names, std::string value_name, std::vector<Path>& target,
                   std::string help) {
    Flag& flag =
        add({std::move(names), std::move(value_name), std::move(help), Flag::Kind::path,
             [&target](const std::string& value) { target.push_back(path_from_utf8(value)); }});
    flag.repeats = true;
    return flag;
}

Flag& Flags::output(Path& target, std::string help) {
    Flag& flag = path("-o,--output", "OUT", target, std::move(help));
    flag.role = Flag::Role::model_output;
    return flag;
}

Flag& Flags::add_number(std::string names, std::string value_name, Numbers accepted,
                        std::string help, const std::function<void(double)>& set) {
    Flag& flag =
        add({std::move(names), std::move(value_name), std::move(help), Flag::Kind::number});
    flag.set = [name = flag.long_name(), accepted, set](const std::string& text) {
        const std::optional<double> value = parse_number(text);
        if (const char* need = unmet_need(value, accepted))
            throw usage_error(fmt::format("{} needs {}, not '{}'", name, need, text));
        set(*value);
    };
    return flag;
}

Flag& Flags::add_choice(std::string names, const std::vector<std::string>& words, std::string help,
                        const std::function<void(std::size_t)>& set) {
    Flag& flag = add({std::move(names), join(words, "|"), std::move(help)});
    flag.choices = words;
    flag.set = [name = flag.long_name(), words, set](const std::string& text) {
        const auto found = std::ranges::find(words, to_lower(text));
        if (found == words.end())
            throw usage_error(
                fmt::format("{} takes one of {}, not '{}'", name, join(words, ", "), text));
        set(static_cast<std::size_t>(found - words.begin()));
    };
    return flag;
}

}  // namespace rigmill::cli
