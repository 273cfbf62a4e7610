#include <algorithm>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/act_play_text.h"
#include "cli/commands/parts/action_files.h"
#include "cli/frame/standard_streams.h"
#include "cli/lint/inputs.h"
#include "formats/side/act/read.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

/// "1.5=Run" as its time and name.
std::pair<double, std::string> parse_cue(const std::string& text, double until) {
    const std::size_t equals = text.find('=');
    const std::optional<double> time = parse_number(trim(std::string_view(text).substr(0, equals)));
    if (equals == std::string::npos || !time || *time < 0)
        throw usage_error(
            fmt::format("--at needs SECONDS=ACTION, such as 1.5=Run, not '{}'", text));
    if (*time > until)
        throw usage_error(fmt::format("--at {} comes after --until {}", text, until));
    return {*time, text.substr(equals + 1)};
}

class ActPlay final : public Command {
    void declare(Flags& flags, Settings& settings) override {
        flags.path("FILE", "", file_, "The .ACT file").required = true;
        flags.path("--model", "M", model_, "The model (default: the one of the same base name)");
        flags.path("--cbd", "FILE", callback_file_,
                   "The callbacks (default: those of the same base name as either)");
        flags.texts("--at", "SECONDS=ACTION", cues_, "Ask for an action at that time").required =
            true;
        flags.number("--until", "SECONDS", script_.until, Numbers::not_negative, "When to stop")
            .required = true;
        flags.number("--every", "SECONDS", script_.every, Numbers::positive,
                     "Also list the tracks at this interval");
        flags.output(output_, "Write the model with the motion as its one clip");
        flags.text("--name", "NAME", clip_name_, "The name of that clip (default Actions)");
        flags.toggle("--json", json_, "Print JSON");
        declare_reading_flags(flags, settings);
        declare_writing_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        std::vector<std::pair<double, std::string>> cues;
        for (const std::string& cue : cues_) cues.push_back(parse_cue(cue, script_.until));
        script_.bake = !output_.empty();
        if (script_.bake) context.check_output(output_);
        if (context.settings.write.fps > 0) script_.fps = context.settings.write.fps;
        find_companions();

        Scene scene = context.read_model(model_);
        const lint::KnownSets sets(scene);
        std::vector<action::SetCallbacks> callbacks;
        if (!callback_file_.empty())
            callbacks = act::read_callbacks(read_action_file(callback_file_, &sets, context));

        action::Performance performance = context.diagnostics.about(path_to_utf8(file_), [&] {
            const auto actions = act::read_actions(read_action_file(file_, &sets, context));
            for (const auto& [time, name] : cues)
                script_.cues.push_back({time, action::find_action(actions, name)});
            action::Performance played =
                action::perform(scene, actions, callbacks, script_, context.settings.read.limits);
            context.print(json_ ? performance_json(played, actions)
                                : performance_text(played, actions));
            return played;
        });
        if (script_.bake) write_baked(std::move(scene), std::move(performance.baked), context);
        return Outcome::done;
    }

    void find_companions() {
        if (lint::kind_of(file_) != lint::FileKind::actions)
            throw usage_error(fmt::format("'{}' is no .act file", path_to_utf8(file_)));
        lint::Siblings siblings;
        if (model_.empty()) model_ = siblings.model_of(file_);
        if (model_.empty())
            throw usage_error("--model is missing, and no model has the action file's base name");
        if (callback_file_.empty()) callback_file_ = siblings.callbacks_of(file_);
        if (callback_file_.empty()) callback_file_ = siblings.callbacks_of(model_);
    }

    void write_baked(Scene scene, Clip baked, Context& context) const {
        baked.name = clip_name_;
        // Callbacks stay in their own file, so a format that has no events loses nothing by that.
        const auto has_events = [](const Clip& clip) { return !clip.events.empty(); };
        if (is_known_to_lack(output_, Feature::events) &&
            std::ranges::none_of(scene.clips, has_events))
            baked.events.clear();
        scene.clips.clear();
        scene.clips.push_back(std::move(baked));

        // The summary line would spoil the JSON.
        const bool quiet = std::exchange(context.settings.quiet, context.settings.quiet || json_);
        context.write_model(std::move(scene), output_);
        context.settings.quiet = quiet;
    }

    Path file_;
    Path model_;
    Path callback_file_;
    Path output_;
    std::vector<std::string> cues_;
    std::string clip_name_ = "Actions";
    action::Script script_;
    bool json_ = false;
};

}  // namespace

CommandEntry act_play_command() {
    return {
        "act play", "Play actions as the game's mixer would",
        "Prints the tracks and their weights at each change, the callbacks that fire, and the\n"
        "most tracks in use at once. The mixer runs, and -o bakes, at --fps (default 30).",
        "rigmill act play hero.act --model hero.x --at 0=idle --at 1=walk --until 3 -o demo.glb",
        make_command<ActPlay>};
}

}  // namespace rigmill::cli
