#include "formats/side/act/read.h"

#include <algorithm>
#include <unordered_set>

#include <fmt/core.h>

#include "formats/side/act/vocabulary.h"
#include "lib/core/text.h"

namespace rigmill::act {
namespace {

using namespace action;

Definition read_definition(const ini::Section& section, Index i) {
    const auto text = [&](std::string_view pattern, std::string_view fallback = "") {
        return section.get_string(spell(pattern, i), fallback, longest_name);
    };
    Definition definition{text(key::set_name), text(key::group_name),
                          get_real(section, spell(key::weight, i), 1),
                          get_real(section, spell(key::speed, i), 1),
                          mode_of<BlendMode>(blend_modes, text(key::blend_mode))};
    if (definition.blend_mode == BlendMode::mix_fade_group)
        definition.mix_length = get_real(section, spell(key::mix_length, i), 0);
    if (definition.mix_length == 0) definition.blend_mode = BlendMode::off;

    definition.time_mode = mode_of<TimeMode>(time_modes, text(key::time_mode));
    if (definition.time_mode == TimeMode::match_specified_group)
        definition.time_group = text(key::time_group, definition.group);
    return definition;
}

Action read_action(const ini::Profile& profile, Index number) {
    const std::string name = spell(action_section, number);
    const ini::Section& section = profile.section(name);
    if (section.lines().empty())
        throw Error("missing-action", {},
                    fmt::format("the game cannot load this file: it has no [{}]", name));
    const std::int32_t count = section.get_int(key::definition_count, 0);
    if (count <= 0 || count > std::ssize(section.lines()))
        throw Error("definition-count", at_line(section.lines().front().number),
                    fmt::format("[{}] cannot be loaded with a DefinitionCount of {}", name, count));

    Action action{section.get_string(key::name, "", longest_name)};
    for (std::int32_t i = 0; i < count; ++i)
        action.definitions.push_back(read_definition(section, i));
    return action;
}

}  // namespace

Callback read_callback(const ini::Document& document, const ini::Section& section, Index i,
                       std::span<const ini::Line* const> keys) {
    std::unordered_set<const ini::Line*> standard{section.find(spell(key::ticks, i)),
                                                  section.find(spell(key::sample_count, i))};
    const auto text = [&](const std::string& name, std::size_t longest) {
        standard.insert(section.find(name));
        return section.get_string(name, "", longest);
    };
    Callback callback{get_real(section, spell(key::ticks, i), 0),
                      text(spell(key::action, i), longest_name),
                      mode_of<PlayMode>(play_modes, text(spell(key::play_mode, i), longest_name))};
    const auto samples =
        std::min<std::int64_t>(section.get_int(spell(key::sample_count, i), 0), std::ssize(keys));
    for (Index j = 0; j < samples; ++j)
        callback.samples.push_back(text(spell(key::sample_file, i, j), longest_file_name));

    if (equals_ignoring_case(callback.action, play_sound)) return callback;
    for (const ini::Line* line : keys)
        if (!standard.contains(line))
            callback.extra.emplace_back(
                document.decode(line->name.substr(spell(key::callback, i).size())),
                document.decode(ini::unquoted(line->value)));
    return callback;
}

double get_real(const ini::Section& section, std::string_view key, double fallback) {
    const auto scanned = ini::scan_number(section.get_string(key, "", longest_name));
    return scanned ? scanned->value : fallback;
}

std::vector<Action> read_actions(const ini::Document& document) {
    const ini::Profile profile(document);
    const std::int32_t count = profile.section(general_section).get_int(key::action_count, 0);
    if (count <= 0)
        throw Error("action-count", {},
                    "the game cannot load this file: [General] has no ActionCount above 0");
    std::vector<Action> actions;
    while (std::ssize(actions) < count)
        actions.push_back(read_action(profile, count_of(actions) + 1));
    return actions;
}

std::map<Index, std::vector<const ini::Line*>> callback_keys(const ini::Section& section) {
    const std::int32_t count = section.get_int(key::callback_count, 0);
    std::map<Index, std::vector<const ini::Line*>> keys;
    for (const ini::Line& line : section.lines()) {
        if (section.find(line.name) != &line) continue;
        const auto number = ini::scan_integer(line.name.substr(line.name.find('[') + 1));
        if (number && number->value >= 0 && number->value < count &&
            starts_with_ignoring_case(line.name, spell(key::callback, number->value)))
            keys[number->value].push_back(&line);
    }
    return keys;
}

std::vector<SetCallbacks> read_callbacks(const ini::Document& document) {
    const ini::Profile profile(document);
    std::vector<SetCallbacks> sets;
    for (const ini::Section& section : profile.sections()) {
        sets.push_back({document.decode(section.lines().front().name)});
        for (const auto& [number, keys] : callback_keys(section))
            sets.back().callbacks.push_back(read_callback(document, section, number, keys));
    }
    return sets;
}

}  // namespace rigmill::act
