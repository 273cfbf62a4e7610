#include "formats/side/act/write.h"

#include <fmt/core.h>

#include "formats/side/act/vocabulary.h"
#include "formats/syntax/ini/profile.h"
#include "lib/core/number_text.h"
#include "lib/core/text.h"

namespace rigmill::act {
namespace {

using namespace action;

class IniText {
public:
    void section(std::string_view name) {
        check_name(name, "");
        text_ += fmt::format("{}[{}]\r\n", text_.empty() ? "" : "\r\n", name);
    }

    void put(std::string_view name, std::string_view value) {
        check_name(name, "=");
        text_ += fmt::format("{} = {}\r\n", name, ini::spelt_value(value));
    }
    void put_count(std::string_view name, std::size_t count) { put(name, std::to_string(count)); }

    std::string finish() { return std::move(text_); }

private:
    static void check_name(std::string_view name, std::string_view forbidden) {
        ini::spelt_value(name);
        if (trim(name) != name || name.find_first_of(forbidden) != std::string_view::npos)
            throw Error("bad-name", {},
                        fmt::format("an INI file cannot have a section or key named '{}'", name));
    }

    std::string text_;
};

void put_definition(IniText& ini, Index i, const Definition& definition) {
    ini.put(spell(key::set_name, i), definition.set);
    ini.put(spell(key::group_name, i), definition.group);
    ini.put(spell(key::weight, i), real_text(definition.weight));
    ini.put(spell(key::speed, i), real_text(definition.speed));
    ini.put(spell(key::blend_mode, i), word_of(blend_modes, definition.blend_mode));
    if (definition.blend_mode == BlendMode::mix_fade_group)
        ini.put(spell(key::mix_length, i), real_text(definition.mix_length));
    ini.put(spell(key::time_mode, i), word_of(time_modes, definition.time_mode));
    if (definition.time_mode == TimeMode::match_specified_group)
        ini.put(spell(key::time_group, i), definition.time_group);
}

void put_callback(IniText& ini, Index i, const Callback& callback) {
    ini.put(spell(key::ticks, i), real_text(callback.tick));
    ini.put(spell(key::action, i), callback.action);
    if (!callback.samples.empty() || callback.play_mode != PlayMode::cycle) {
        ini.put(spell(key::play_mode, i), word_of(play_modes, callback.play_mode));
        ini.put_count(spell(key::sample_count, i), callback.samples.size());
    }
    for (Index j = 0; j < callback.samples.size(); ++j)
        ini.put(spell(key::sample_file, i, j), callback.samples[j]);
    for (const auto& [name, value] : callback.extra) ini.put(spell(key::callback, i) + name, value);
}

}  // namespace

std::string write_actions(std::span<const Action> actions) {
    IniText ini;
    ini.section(general_section);
    ini.put_count(key::action_count, actions.size());
    Index number = 0;
    for (const Action& action : actions) {
        ini.section(spell(action_section, ++number));
        ini.put(key::name, action.name);
        ini.put_count(key::definition_count, action.definitions.size());
        for (Index i = 0; i < action.definitions.size(); ++i)
            put_definition(ini, i, action.definitions[i]);
    }
    return ini.finish();
}

std::string write_callbacks(std::span<const SetCallbacks> sets) {
    IniText ini;
    for (const SetCallbacks& set : sets) {
        ini.section(set.set);
        ini.put_count(key::callback_count, set.callbacks.size());
        for (Index i = 0; i < set.callbacks.size(); ++i) put_callback(ini, i, set.callbacks[i]);
    }
    return ini.finish();
}

std::string for_windows(std::string_view text, int codepage) {
    std::string ansi = from_utf8(text, codepage);
    if (to_utf8(ansi, codepage) == text) return ansi;
    return ini::Document(text).write({}, {TextEncoding::utf16_little, true});
}

std::string real_text(double value) {
    char buffer[longest_number_text];
    std::string text(buffer, print_real(buffer, static_cast<float>(value)));
    return text.ends_with(".0") ? text.substr(0, text.size() - 2) : text;
}

}  // namespace rigmill::act
