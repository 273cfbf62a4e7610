#include "cli/commands/parts/act_play_text.h"

#include <cmath>

#include <fmt/core.h>

#include "cli/frame/table.h"
#include "formats/side/act/vocabulary.h"
#include "formats/syntax/json/writer.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

using action::Moment;
using action::TrackState;

const char* name_of(Moment::Cause cause) {
    switch (cause) {
        case Moment::Cause::action: return "action";
        case Moment::Cause::fade_end: return "faded";
        case Moment::Cause::interval: return "interval";
        case Moment::Cause::end: break;
    }
    return "end";
}

double target_weight(const TrackState& state) {
    return state.fading_out ? 0 : state.definition.weight;
}

/// Without the noise that summing many steps leaves.
double to_millionths(double value) {
    return std::round(value * 1e6) / 1e6;
}

std::string three_decimals(double value) {
    return fmt::format("{:.3f}", value);
}

std::string timeline_table(std::span<const Moment> timeline,
                           std::span<const action::Action> actions) {
    TableRows rows{{"seconds", "event", "track", "group", "set", "position", "weight"}};
    for (const Moment& moment : timeline) {
        std::string time = three_decimals(moment.time);
        std::string event = moment.cause == Moment::Cause::action
                                ? printable(actions[moment.action].name)
                                : fmt::format("({})", name_of(moment.cause));
        if (moment.tracks.empty()) rows.push_back({time, event, "", "", "", "", ""});
        for (const TrackState& state : moment.tracks) {
            std::string weight = three_decimals(state.weight);
            if (state.weight != target_weight(state))
                weight += fmt::format(" -> {:g}", target_weight(state));
            rows.push_back({std::exchange(time, ""), std::exchange(event, ""),
                            std::to_string(state.track), printable(state.definition.group),
                            printable(state.definition.set), three_decimals(state.position),
                            weight});
        }
    }
    return format_table(rows, "rlrllrl");
}

std::string callback_table(std::span<const action::HeardCallback> callbacks) {
    if (callbacks.empty()) return "";
    TableRows rows{{"seconds", "callback", "track", "set", "tick", "samples"}};
    for (const action::HeardCallback& heard : callbacks)
        rows.push_back({three_decimals(heard.time), printable(heard.callback.action),
                        std::to_string(heard.track), printable(heard.set),
                        fmt::format("{:.10g}", heard.callback.tick),
                        printable(join(heard.callback.samples, ", "))});
    return '\n' + format_table(rows, "rlrlrl");
}

void write_track_state(json::Writer& json, const TrackState& state) {
    json.begin_object()
        .field("track", state.track)
        .field("group", state.definition.group)
        .field("set", state.definition.set)
        .field("position", to_millionths(state.position))
        .field("speed", state.definition.speed)
        .field("weight", to_millionths(state.weight))
        .field("target_weight", target_weight(state))
        .end();
}

}  // namespace

std::string performance_text(const action::Performance& performance,
                             std::span<const action::Action> actions) {
    return timeline_table(performance.timeline, actions) + callback_table(performance.callbacks) +
           fmt::format("\npeak: {}\n", counted(performance.peak_tracks, "track"));
}

std::string performance_json(const action::Performance& performance,
                             std::span<const action::Action> actions) {
    json::Writer json(4);
    json.begin_object().field("peak_tracks", performance.peak_tracks).key("timeline").begin_array();
    for (const Moment& moment : performance.timeline) {
        json.begin_object()
            .field("seconds", to_millionths(moment.time))
            .field("event", name_of(moment.cause))
            .field("action", moment.action == no_index ? "" : actions[moment.action].name);
        json.key("tracks").begin_array();
        for (const TrackState& state : moment.tracks) write_track_state(json, state);
        json.end().end();
    }
    json.end().key("callbacks").begin_array();
    for (const action::HeardCallback& heard : performance.callbacks) {
        json.begin_object()
            .field("seconds", to_millionths(heard.time))
            .field("track", heard.track)
            .field("set", heard.set)
            .field("ticks", heard.callback.tick)
            .field("action", heard.callback.action)
            .field("play_mode", act::word_of(act::play_modes, heard.callback.play_mode));
        json.key("samples").begin_array();
        for (const std::string& sample : heard.callback.samples) json.value(sample);
        json.end().end();
    }
    return json.end().end().finish();
}

}  // namespace rigmill::cli
