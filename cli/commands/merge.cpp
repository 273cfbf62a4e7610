#include "lib/anim/merge.h"

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

class Merge final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags.paths("ANIM", "", sources_, "The files whose clips to add, in any format").required =
            true;
    }

    Scene read(const Path& input, Context& context) override {
        return context.read_model_keeping_rate(input);
    }

    void apply(Scene& scene, Context& context) override {
        context.settings.read.whole_timeline = false;
        for (const Path& path : sources_) {
            const Scene source = context.read_model(path);
            const Index first_new = count_of(scene.clips);
            context.diagnostics.about(path_to_utf8(path), [&] {
                merge_clips(scene, source, path_to_utf8(path.stem()), context.diagnostics);
            });
            for (Index i = first_new; i < count_of(scene.clips); ++i) {
                const Clip& clip = scene.clips[i];
                context.report(fmt::format("added {} from {}: {:.3f} s, {}\n",
                                           printable(clip_label(scene, i)),
                                           printable(path_to_utf8(path)), seconds_of(clip),
                                           counted(track_count(clip), "track")));
            }
        }
    }

    std::vector<Path> sources_;
};

}  // namespace

CommandEntry merge_command() {
    return {
        "merge", "Add other files' clips to a model, by node name",
        "Formats and tick rates may differ. A track that finds no node is dropped with a warning.\n"
        "--source-tps holds for the added files, and for the model if it has no rate of its own.",
        "rigmill merge hero.x jump.x run.glb -o hero_all.x", make_command<Merge>};
}

}  // namespace rigmill::cli
