#include "lib/action/actions.h"

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::action {

bool is_dropped(const Callback& callback) {
    return callback.action.empty() ||
           (callback.samples.empty() && equals_ignoring_case(callback.action, play_sound));
}

Index find_action(std::span<const Action> actions, std::string_view name) {
    for (Index i = 0; i < actions.size(); ++i)
        if (equals_ignoring_case(actions[i].name, name)) return i;

    std::vector<std::string> names;
    for (const Action& action : actions) names.push_back(action.name);
    const auto close = nearest_match(name, names);
    throw Error("unknown-action", {}, fmt::format("there is no action named '{}'", name),
                close ? fmt::format("did you mean '{}'?", *close)
                      : "the actions are: " + join(names, ", "));
}

std::vector<std::string> set_names(const Scene& scene) {
    std::vector<std::string> names;
    names.reserve(scene.clips.size());
    for (const Clip& clip : scene.clips) names.push_back(to_utf8(clip.name, scene.source.codepage));
    return names;
}

}  // namespace rigmill::action
