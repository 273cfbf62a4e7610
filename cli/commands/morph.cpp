#include <cmath>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/morph_clips.h"
#include "cli/frame/flag_values.h"
#include "lib/anim/named_weights.h"
#include "lib/core/text.h"
#include "lib/morph/poses.h"

namespace rigmill::cli {
namespace {

/// How one target's weight changes.
struct WeightCurve {
    std::string target;
    Channel<float> weights;  ///< In milliseconds.
};

/// Reads TARGET=T:W,T:W... A target's own name may hold an equals sign.
WeightCurve parse_weight_curve(const std::string& text) {
    constexpr double most_seconds = 1e6;
    const auto refusal = [&](const char* need) {
        return usage_error(fmt::format("--weight needs {}, not '{}'", need, text),
                           "for example: --weight smile=0:0,0.5:1,2:0");
    };
    const std::size_t sign = text.rfind('=');
    if (sign == std::string::npos) throw refusal("TARGET=T:W,T:W...");
    WeightCurve curve{text.substr(0, sign)};
    for (const std::string_view key : list_items(text.substr(sign + 1))) {
        const std::size_t colon = key.find(':');
        const auto seconds = parse_number(key.substr(0, colon));
        const auto weight = parse_number(key.substr(colon + 1));
        if (colon == std::string_view::npos || !seconds || !weight)
            throw refusal("a time, a colon and a weight for each key");
        if (*seconds < 0 || *seconds > most_seconds ||
            std::abs(*weight) > NamedTargets::most_weight)
            throw refusal("times from 0 to 1000000 and weights from -1000 to 1000");
        const double tick = *seconds * NamedTargets::ticks_per_second;
        if (!curve.weights.empty() && tick <= curve.weights.back().tick)
            throw refusal("times that ascend");
        curve.weights.push_back({tick, static_cast<float>(*weight)});
    }
    if (curve.weights.empty()) throw refusal("at least one key");
    return curve;
}

Clip clip_of_curves(const Scene& scene, std::span<const WeightCurve> curves) {
    const NamedTargets targets(scene);
    Channel<MorphWeights> sum{{0, {}}};
    for (const WeightCurve& curve : curves) {
        const Index target = targets.find(curve.target);
        Channel<MorphWeights> keys;
        keys.reserve(curve.weights.size());
        for (const auto& [tick, weight] : curve.weights) keys.push_back({tick, {{target, weight}}});
        sum = added(sum, keys);
    }
    return targets.clip_of(sum);
}

class Morph final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags.paths("POSE", "", poses_,
                    "The same model in another shape, in any format; or several");
        flags.text("--base", "MESH", base_,
                   "The mesh that gets the targets (default: 'neutral' or the first)");
        const auto add_curve = [this](const std::string& text) {
            curves_.push_back(parse_weight_curve(text));
        };
        flags
            .add({"--weight", "TARGET=T:W,...", "Add a clip in which the weight is W at T seconds",
                  Flag::Kind::text, add_curve})
            .repeats = true;
        flags.text("--name", "NAME", name_, "The new clip's name (default: morph)");
    }

    void apply(Scene& scene, Context& context) override {
        const bool only_animates = !curves_.empty() && !NamedTargets(scene).names().empty();
        if (!poses_.empty()) {
            add_poses(scene, context);
        } else if (!only_animates || !base_.empty()) {
            if (!fold_sibling_meshes(scene, base_, context) && !only_animates)
                throw Error("bad-pose", {}, "no other mesh has as many vertices as the base",
                            "name the files that hold the poses: morph BASE POSE... -o OUT");
        }
        if (!curves_.empty()) add_morph_clip(scene, clip_of_curves(scene, curves_), name_, context);
    }

    void add_poses(Scene& scene, Context& context) const {
        const Index base = base_.empty() ? no_index : morph::find_mesh(scene, base_);
        // Only the shapes count, so their textures need not be found.
        std::vector<std::string>& retextured = context.settings.read.retextured_materials;
        retextured.emplace_back();
        std::vector<std::string> names;
        for (const Path& path : poses_) {
            const Scene pose = context.read_model(path);
            context.diagnostics.about(path_to_utf8(path), [&] {
                names.push_back(morph::add_pose(scene, base, pose, path_to_utf8(path.stem()),
                                                context.diagnostics));
            });
        }
        retextured.pop_back();
        context.report(fmt::format("made {}: {}\n", counted(names.size(), "target"),
                                   printable(join(names, ", "))));
    }

    std::vector<Path> poses_;
    std::string base_;
    std::vector<WeightCurve> curves_;
    std::string name_ = "morph";
};

}  // namespace

CommandEntry morph_command() {
    return {"morph", "Make morph targets of poses, and blend them",
            "Each POSE becomes a target with the name of its file. Without any, the model's other\n"
            "meshes do. Vertices that are out of order along UV seams are put right. Weights add\n"
            "up freely, and may be below 0 or above 1.",
            "rigmill morph faces.x --weight smile=0:0,0.5:1,2:0 -o head.glb", make_command<Morph>};
}

}  // namespace rigmill::cli
