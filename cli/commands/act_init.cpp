#include <algorithm>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/lint/inputs.h"
#include "cli/lint/known_sets.h"
#include "formats/side/act/vocabulary.h"
#include "formats/side/act/write.h"
#include "lib/core/disk.h"
#include "lib/core/names.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

/// An action for each clip that a game can ask for by name. All share one group and fade.
std::vector<action::Action> starting_actions(const Scene& scene, Diagnostics& diagnostics) {
    constexpr double usual_fade_seconds = 0.25;
    const lint::KnownSets sets(scene);
    const std::vector<std::string> names = action::set_names(scene);
    UniqueNames action_names(act::longest_name);
    std::vector<action::Action> actions;
    for (Index clip = 0; clip < names.size(); ++clip) {
        const std::string& name = names[clip];
        if (name.empty() || scene.clips[clip].name.size() > act::longest_name ||
            std::ranges::any_of(name, is_control) || sets.find(name) != clip) {
            diagnostics.warn(
                "dropped", {},
                fmt::format("clip {} gets no action: its name is empty, too long, repeated or "
                            "not plain text",
                            clip_label(scene, clip)));
            continue;
        }
        actions.push_back({action_names.claim(name),
                           {{.set = name,
                             .group = "Body",
                             .blend_mode = action::BlendMode::mix_fade_group,
                             .mix_length = usual_fade_seconds}}});
    }
    if (actions.empty())
        throw Error("no-clips", {}, "the model has no named clip to make an action of",
                    scene.clips.empty() ? "" : "'rigmill split' makes named clips of a timeline");
    return actions;
}

class ActInit final : public Command {
    void declare(Flags& flags, Settings& settings) override {
        flags.path("MODEL", "", model_, "The model whose clips become actions").required = true;
        Flag& output = flags.output(output_, "The action file to write");
        output.value_name = "OUT.act";
        output.required = true;
        flags.toggle("--force", force_, "Replace the file if it exists and differs");
        declare_reading_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        if (lint::kind_of(output_) != lint::FileKind::actions)
            throw usage_error("the output must be an .act file");
        const Scene scene = context.read_model(model_);
        context.diagnostics.about(path_to_utf8(model_), [&] {
            const std::vector<action::Action> actions =
                starting_actions(scene, context.diagnostics);
            std::string text = act::write_actions(actions);

            // The game compares bytes, so the names must be stored as the model stores them.
            if (!std::ranges::all_of(scene.clips, is_utf8, &Clip::name))
                text = act::for_windows(text, scene.source.codepage);
            protect_edited_file(text);
            context.write_and_report({output_, std::move(text)}, counted(actions.size(), "action"));
        });
        return Outcome::done;
    }

    /// Unlike other outputs, this one is there to be edited by hand.
    void protect_edited_file(std::string_view text) const {
        if (force_ || !is_ordinary_file(output_)) return;
        const FileLog::Scope no_input(nullptr);
        const FileContents old(output_);
        if (!old.bytes().empty() && old.bytes() != text)
            throw Error("cannot-write", {.file = path_to_utf8(output_)}, "the file already exists",
                        "--force replaces it", Fault::file_system);
    }

    Path model_;
    Path output_;
    bool force_ = false;
};

}  // namespace

CommandEntry act_init_command() {
    return {"act init", "Write a starting .ACT file for a model",
            "Each named clip becomes an action that fades in over a quarter of a second.",
            "rigmill act init hero.x -o hero.act", make_command<ActInit>};
}

}  // namespace rigmill::cli
