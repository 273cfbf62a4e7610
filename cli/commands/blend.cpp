#include <algorithm>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/new_clip_name.h"
#include "lib/action/blend_clips.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

/// Reads CLIP or CLIP=WEIGHT. A clip's own name may hold an equals sign.
action::WeightedClip parse_blend_layer(const Scene& scene, const std::string& text) {
    const std::size_t sign = text.rfind('=');
    if (sign == std::string::npos || std::ranges::count(scene.clips, text, &Clip::name) > 0)
        return {find_clip(scene, text)};
    const double weight = parse_number(text.substr(sign + 1)).value_or(-1);
    if (weight < 0)
        throw usage_error(fmt::format(
            "--layer needs CLIP or CLIP=WEIGHT with a weight of 0 or more, not '{}'", text));
    return {find_clip(scene, text.substr(0, sign)), weight};
}

class Blend final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags
            .texts("--layer", "CLIP[=WEIGHT]", layers_,
                   "A clip to mix in; the weight is 1 if unsaid")
            .required = true;
        flags.toggle("--additive", options_.additive,
                     "Add the other layers' differences from the rest pose to the first");
        flags.toggle("--sync", options_.sync,
                     "Stretch the layers to one length, as for a walk and a run");
        flags.text("--name", "NAME", name_, "The new clip's name (default: blend)");
    }

    void apply(Scene& scene, Context& context) override {
        std::vector<action::WeightedClip> layers;
        layers.reserve(layers_.size());
        for (const std::string& text : layers_) {
            layers.push_back(parse_blend_layer(scene, text));
            if (std::ranges::count(scene.clips[layers.back().clip].tracks, no_index, &Track::node) >
                0)
                context.diagnostics.warn("track-without-node", {},
                                         "the blend leaves out tracks that have no node",
                                         "'rigmill merge' puts them on their model");
        }
        options_.fps = context.settings.write.fps;
        options_.limits = context.settings.read.limits;
        Clip clip = action::blend_clips(scene, layers, options_);
        if (key_count(clip) == 0)
            throw Error("no-animation", {}, "the layers move nothing in the model");

        clip.name = new_clip_name(scene, name_, context.diagnostics);
        context.report(fmt::format("added '{}' from {}: {:.3f} s, {}\n", printable(clip.name),
                                   counted(layers.size(), "layer"), seconds_of(clip),
                                   counted(track_count(clip), "track")));
        scene.clips.push_back(std::move(clip));
    }

    std::vector<std::string> layers_;
    action::BlendOptions options_;
    std::string name_ = "blend";
};

}  // namespace

CommandEntry blend_command() {
    return {"blend", "Add a clip that mixes others",
            "Each node gets the weighted mean of the layers that move it. The clip lasts as long\n"
            "as the longest layer, and shorter ones repeat.",
            "rigmill blend hero.x --layer walk=0.7 --layer idle=0.3 --sync --name amble -o out.x",
            make_command<Blend>};
}

}  // namespace rigmill::cli
