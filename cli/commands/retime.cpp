#include "lib/anim/retime.h"

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/callback_flags.h"
#include "cli/frame/table.h"

namespace rigmill::cli {
namespace {

std::vector<std::string> timing_row(const Scene& scene, Index index) {
    const Clip& clip = scene.clips[index];
    return {printable(clip_label(scene, index)), fmt::format("{:.3f}", seconds_of(clip)),
            fmt::format("{:.6g}", clip.ticks_per_second), std::to_string(key_count(clip))};
}

class Retime final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags.number("--tps", "N", options_.ticks_per_second, Numbers::positive,
                     "A new tick rate, at the same duration");
        flags.number("--speed", "X", options_.speed, Numbers::positive,
                     "A new speed: 2 halves the duration");
        flags.number("--bake-fps", "N", options_.bake_fps, Numbers::positive,
                     "Replace the keys with so many a second");
        flags.text("--clip", "C", clip_, "Only this clip, by name or as #N");
        callbacks_.declare(flags);
    }

    void prepare(Settings& settings) override {
        if (options_.speed == 1 && options_.ticks_per_second == 0 && options_.bake_fps == 0 &&
            settings.read.ticks_per_second == 0)
            throw usage_error("retime needs --tps, --speed or --bake-fps");
        options_.limits = settings.read.limits;
    }

    void apply(Scene& scene, Context& context) override {
        const Index chosen = clip_.empty() ? no_index : find_clip(scene, clip_);
        if (scene.clips.empty())
            context.diagnostics.warn("no-animation", {}, "the model has no animation");
        callbacks_.lend_to(scene, input(), output(), context);
        std::vector<Index> clips;
        TableRows rows{{"clip", "seconds", "ticks/s", "keys"}};
        for (Index index = 0; index < count_of(scene.clips); ++index) {
            if (chosen != no_index && index != chosen) continue;
            clips.push_back(index);
            rows.push_back(timing_row(scene, index));
        }
        retime_clips(scene, clips, options_, context.diagnostics);
        for (std::size_t i = 0; i < clips.size(); ++i) {
            const std::vector<std::string> after = timing_row(scene, clips[i]);
            for (std::size_t column = 1; column < after.size(); ++column)
                rows[i + 1][column] += " -> " + after[column];
        }
        if (rows.size() > 1) context.report(format_table(rows, "lrrr"));
        callbacks_.follow_retime(scene, context);
    }

    RetimeOptions options_;
    std::string clip_;
    CallbackFlags callbacks_;
};

}  // namespace

CommandEntry retime_command() {
    return {"retime", "Change the tick rate, the speed or the spacing of keys",
            "Keys that land on one tick are merged and reported, as is how far the model moved.\n"
            "To change only what the ticks mean, use --source-tps.",
            "rigmill retime hero.x --tps 1000 -o hero_ms.x", make_command<Retime>};
}

}  // namespace rigmill::cli
