#include "lib/action/actions.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/text.h"
#include "lib/scene/find_name.h"

namespace rigmill::action {

bool is_dropped(const Callback& callback) {
    return callback.action.empty() ||
           (callback.samples.empty() && equals_ignoring_case(callback.action, play_sound));
}

ClipEvent to_event(const Callback& callback) {
    ClipEvent event{std::max(callback.tick, 0.0), callback.action};
    if (callback.play_mode == PlayMode::random) event.data.emplace_back("playMode", "random");
    for (const std::string& sample : callback.samples) event.data.emplace_back("sample", sample);
    event.data.insert(event.data.end(), callback.extra.begin(), callback.extra.end());
    return event;
}

Callback to_callback(const ClipEvent& event) {
    Callback callback{event.tick, event.name};
    for (const auto& [key, value] : event.data) {
        if (key == "playMode" && value == "random")
            callback.play_mode = PlayMode::random;
        else if (key == "sample")
            callback.samples.push_back(value);
        else
            callback.extra.emplace_back(key, value);
    }
    return callback;
}

Index find_action(std::span<const Action> actions, std::string_view name) {
    for (Index i = 0; i < actions.size(); ++i)
        if (equals_ignoring_case(actions[i].name, name)) return i;

    std::vector<std::string> names;
    for (const Action& action : actions) names.push_back(action.name);
    throw Error("unknown-action", {}, fmt::format("there is no action named '{}'", name),
                spelling_hint(name, names, "the actions are: " + join(names, ", ")));
}

std::vector<std::string> set_names(const Scene& scene) {
    return utf8_names(scene.clips, scene.source.codepage);
}

}  // namespace rigmill::action
