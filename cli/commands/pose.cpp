#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "lib/anim/choose_clip.h"
#include "lib/anim/freeze.h"

namespace rigmill::cli {
namespace {

class PoseModel final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags.text("--clip", "C", clip_, "The clip, by name or as #N; needed if there are several");
        flags.number("--time", "SECONDS", seconds_, Numbers::not_negative,
                     "The moment within it (default 0)");
    }

    void apply(Scene& scene, Context& context) override {
        if (scene.clips.empty() && clip_.empty()) return freeze_pose(scene, rest_pose(scene));
        const Index index = choose_clip(scene, clip_);
        const Clip& clip = scene.clips[index];
        constexpr double printed_precision = 0.0005;
        if (seconds_ > seconds_of(clip) + printed_precision)
            context.diagnostics.warn("past-the-end", {},
                                     fmt::format("{} ends at {:.3f} s, so its last pose is used",
                                                 clip_label(scene, index), seconds_of(clip)));
        freeze_pose(scene, pose_at(scene, clip, seconds_ * clip.ticks_per_second));
    }

    std::string clip_;
    double seconds_ = 0;
};

}  // namespace

CommandEntry pose_command() {
    return {"pose", "Write one moment of a clip as a static model",
            "Skins and morphs are applied to the vertices. The nodes stay, in their posed places.",
            "rigmill pose hero.x --clip walk --time 0.25 -o step.obj", make_command<PoseModel>};
}

}  // namespace rigmill::cli
