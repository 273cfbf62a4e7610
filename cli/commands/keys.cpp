#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "lib/anim/rekey.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

class Keys final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags
            .choice("--to", form_, {{"srt", KeyForm::srt}, {"matrix", KeyForm::matrix}},
                    "The kind of key to write")
            .required = true;
    }

    void apply(Scene& scene, Context& context) override {
        std::size_t tracks = 0;
        for (const Clip& clip : scene.clips) tracks += clip.tracks.size();
        const std::size_t changed = change_key_form(scene, form_, context.diagnostics);
        context.report(
            fmt::format("changed {} of {} to {} keys\n", changed, counted(tracks, "track"),
                        form_ == KeyForm::srt ? "scale, rotation and translation" : "matrix"));
    }

    KeyForm form_ = KeyForm::srt;
};

}  // namespace

CommandEntry keys_command() {
    return {
        "keys", "Turn matrix keys into scale, rotation and translation, or back",
        "Mirrored bones and zero scales come through. Shear has no such form: a track that has\n"
        "it keeps its matrices, with a warning that names the node and the tick.",
        "rigmill keys hero.x --to srt -o hero_srt.x", make_command<Keys>};
}

}  // namespace rigmill::cli
