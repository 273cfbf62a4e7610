#include "formats/side/act/json.h"

#include <limits>

#include <fmt/core.h>

#include "formats/side/act/vocabulary.h"
#include "formats/syntax/json/reader.h"
#include "formats/syntax/json/writer.h"
#include "lib/core/text.h"

namespace rigmill::act {
namespace {

using namespace action;

constexpr std::size_t indented_levels = 4;

void write_definition(json::Writer& json, const Definition& definition) {
    json.begin_object()
        .field("set", definition.set)
        .field("group", definition.group)
        .field("weight", definition.weight)
        .field("speed", definition.speed)
        .field("blend_mode", word_of(blend_modes, definition.blend_mode));
    if (definition.blend_mode == BlendMode::mix_fade_group)
        json.field("mix_length", definition.mix_length);
    json.field("time_mode", word_of(time_modes, definition.time_mode));
    if (definition.time_mode == TimeMode::match_specified_group)
        json.field("time_group", definition.time_group);
    json.end();
}

void write_callback(json::Writer& json, const Callback& callback) {
    json.begin_object()
        .field("ticks", callback.tick)
        .field("action", callback.action)
        .field("play_mode", word_of(play_modes, callback.play_mode));
    json.key("samples").begin_array();
    for (const std::string& sample : callback.samples) json.value(sample);
    json.end();
    if (!callback.extra.empty()) {
        json.key("extra").begin_object();
        for (const auto& [name, value] : callback.extra) json.field(name, value);
        json.end();
    }
    json.end();
}

/// An object whose members are optional, and of which no unknown one is allowed.
class Members {
public:
    Members(const json::Value& object, const std::vector<std::string>& known) : object_(object) {
        object.refuse_unknown_keys(known);
    }

    std::string text(std::string_view key, const std::string& fallback = "") const {
        const json::Value* value = object_.find(key);
        return value != nullptr ? value->string() : fallback;
    }

    double real(std::string_view key, double fallback) const {
        constexpr double largest = std::numeric_limits<float>::max();
        const json::Value* value = object_.find(key);
        return value != nullptr ? value->number(-largest, largest) : fallback;
    }

    template <class Mode>
    Mode mode(std::string_view key, Words words) const {
        const std::string word = text(key, std::string(words.front()));
        if (find_word(words, word)) return mode_of<Mode>(words, word);
        const std::vector<std::string> choices(words.begin(), words.end());
        throw object_.at(key).mismatch("one of " + join(choices, ", "));
    }

    void refuse(std::string_view key, std::string_view reason) const {
        if (const json::Value* value = object_.find(key))
            throw Error("unread-key", value->where_key(), fmt::format("'{}' {}", key, reason));
    }

private:
    const json::Value& object_;
};

Definition definition_from(const json::Value& object) {
    const Members members(object, {"set", "group", "weight", "speed", "blend_mode", "mix_length",
                                   "time_mode", "time_group"});
    Definition definition{object.at("set").string(),
                          members.text("group"),
                          members.real("weight", 1),
                          members.real("speed", 1),
                          members.mode<BlendMode>("blend_mode", blend_modes),
                          members.real("mix_length", 0),
                          members.mode<TimeMode>("time_mode", time_modes)};
    if (definition.blend_mode == BlendMode::off)
        members.refuse("mix_length", "needs the blend_mode MixFadeGroup");
    if (definition.time_mode == TimeMode::match_specified_group)
        definition.time_group = members.text("time_group", definition.group);
    else
        members.refuse("time_group", "needs the time_mode MatchSpecifiedGroup");
    return definition;
}

Callback callback_from(const json::Value& object) {
    const Members members(object, {"ticks", "action", "play_mode", "samples", "extra"});
    Callback callback{members.real("ticks", 0), object.at("action").string(),
                      members.mode<PlayMode>("play_mode", play_modes)};
    if (const json::Value* samples = object.find("samples"))
        for (const json::Value& sample : samples->elements())
            callback.samples.push_back(sample.string());
    if (const json::Value* extra = object.find("extra"))
        for (const json::Value& member : extra->members())
            callback.extra.emplace_back(member.key(), member.string());
    return callback;
}

/// The list in a file of that format.
const std::vector<json::Value>& list_in(const json::Value& root, std::string_view format,
                                        const std::string& list) {
    if (root.at("format").string() != format)
        throw root.at("format").mismatch(fmt::format("\"{0}\" to write a .{0} file", format));
    if (root.at("version").number() != json_version)
        throw root.at("version").mismatch(std::to_string(json_version),
                                          "a later version needs a later rigmill");
    root.refuse_unknown_keys(std::vector<std::string>{"format", "version", list});
    return root.at(list).elements();
}

}  // namespace

std::string actions_to_json(std::span<const Action> actions) {
    json::Writer json(indented_levels);
    json.begin_object().field("format", "act").field("version", json_version);
    json.key("actions").begin_array();
    for (const Action& action : actions) {
        json.begin_object().field("name", action.name).key("definitions").begin_array();
        for (const Definition& definition : action.definitions) write_definition(json, definition);
        json.end().end();
    }
    return json.end().end().finish();
}

std::string callbacks_to_json(std::span<const SetCallbacks> sets) {
    json::Writer json(indented_levels);
    json.begin_object().field("format", "cbd").field("version", json_version);
    json.key("sets").begin_array();
    for (const SetCallbacks& set : sets) {
        json.begin_object().field("name", set.set).key("callbacks").begin_array();
        for (const Callback& callback : set.callbacks) write_callback(json, callback);
        json.end().end();
    }
    return json.end().end().finish();
}

std::vector<Action> actions_from_json(std::string_view file, int codepage) {
    const json::Value root = json::parse(file, codepage);
    std::vector<Action> actions;
    for (const json::Value& object : list_in(root, "act", "actions")) {
        object.refuse_unknown_keys(std::vector<std::string>{"name", "definitions"});
        actions.push_back({object.at("name").string()});
        for (const json::Value& definition : object.at("definitions").elements())
            actions.back().definitions.push_back(definition_from(definition));
    }
    return actions;
}

std::vector<SetCallbacks> callbacks_from_json(std::string_view file, int codepage) {
    const json::Value root = json::parse(file, codepage);
    std::vector<SetCallbacks> sets;
    for (const json::Value& object : list_in(root, "cbd", "sets")) {
        object.refuse_unknown_keys(std::vector<std::string>{"name", "callbacks"});
        sets.push_back({object.at("name").string()});
        for (const json::Value& callback : object.at("callbacks").elements())
            sets.back().callbacks.push_back(callback_from(callback));
    }
    return sets;
}

}  // namespace rigmill::act
