#include "lib/anim/reduce.h"

#include <algorithm>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/frame/table.h"
#include "lib/anim/deform.h"
#include "lib/anim/reduce_morphs.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

void warn_of_what_stays(const Clip& clip, Diagnostics& diagnostics) {
    if (!clip.property_tracks.empty())
        diagnostics.note("not-reduced", {}, "moving textures and fields of view keep their keys");
    if (std::ranges::count(clip.tracks, no_index, &Track::node) > 0)
        diagnostics.warn("not-reduced", {},
                         "tracks without a node keep their keys, since what they move is unknown",
                         "'rigmill merge' puts them on their model");
}

class Reduce final : public EditCommand {
    void declare_edit(Flags& flags) override {
        const auto set_tolerance = [this](std::string_view text) {
            is_percentage_ = text.ends_with('%');
            tolerance_ =
                parse_number(text.substr(0, text.size() - (is_percentage_ ? 1 : 0))).value_or(-1);
            if (tolerance_ < 0)
                throw usage_error(
                    fmt::format("--tolerance needs a distance or a percentage, not '{}'", text));
        };
        flags
            .add({"--tolerance", "D",
                  "How far anything may move: model units, or 0.1% of the model's size",
                  Flag::Kind::text, set_tolerance})
            .required = true;
        flags.text("--clip", "C", clip_, "Only this clip, by name or as #N");
    }

    void apply(Scene& scene, Context& context) override {
        const auto tolerance =
            static_cast<float>(is_percentage_ ? tolerance_ / 100 * model_size(scene) : tolerance_);
        const Index chosen = clip_.empty() ? no_index : find_clip(scene, clip_);
        TableRows rows{{"clip", "keys before", "after", "worst error", "at node", "and second"}};
        std::vector<Clip> morphs_before;
        morphs_before.reserve(scene.clips.size());
        for (const Clip& clip : scene.clips)
            morphs_before.push_back({.morph_tracks = clip.morph_tracks});
        std::size_t all_before = 0;
        std::size_t all_after = 0;
        for (Index index = 0; index < count_of(scene.clips); ++index) {
            if (chosen != no_index && index != chosen) continue;
            Clip& clip = scene.clips[index];
            warn_of_what_stays(clip, context.diagnostics);
            const std::size_t before = key_count(clip);
            const Drift worst = reduce_clip(scene, clip, tolerance);
            all_before += before;
            all_after += key_count(clip);
            rows.push_back({printable(clip_label(scene, index)), std::to_string(before),
                            std::to_string(key_count(clip)),
                            fmt::format("{:.4g}", worst.distance)});
            if (worst.node == no_index) continue;
            rows.back().push_back(printable(scene.nodes[worst.node].name, scene.source.codepage));
            rows.back().push_back(fmt::format("{:.3f}", worst.seconds));
        }
        if (all_before == 0)
            return context.diagnostics.warn("no-animation", {}, "the model has no animation");
        context.report(format_table(rows, "lrrrlr") +
                       fmt::format("{} -> {} keys, {:.1f}% fewer, within a tolerance of {:.4g}\n",
                                   all_before, all_after,
                                   100 * (1 - static_cast<double>(all_after) /
                                                  static_cast<double>(all_before)),
                                   tolerance));
        if (const std::size_t frames = drop_unused_frames(scene, morphs_before); frames > 0)
            context.report(fmt::format("removed {} that no key shows any more\n",
                                       counted(frames, "vertex frame")));
    }

    double tolerance_ = 0;
    bool is_percentage_ = false;
    std::string clip_;
};

}  // namespace

CommandEntry reduce_command() {
    return {
        "reduce", "Remove keys, within a guaranteed distance",
        "Through the whole hierarchy, no vertex or joint moves further than the tolerance,\n"
        "at the original keys or between them. Morph weights and vertex frames are thinned too.",
        "rigmill reduce hero.x --tolerance 0.1% -o hero_small.x", make_command<Reduce>};
}

}  // namespace rigmill::cli
