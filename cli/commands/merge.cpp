#include "lib/anim/merge.h"

#include <array>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/frame/table.h"
#include "formats/side/bone_map.h"
#include "lib/anim/retarget/retarget.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

std::string joint_label(const Scene& scene, Index node) {
    const std::string& name = scene.nodes[node].name;
    return name.empty() ? fmt::format("#{}", node) : printable(name, scene.source.codepage);
}

std::string left_over_text(const char* heading, const Scene& scene,
                           const std::vector<Index>& nodes) {
    std::vector<std::string> names;
    names.reserve(nodes.size());
    for (const Index node : nodes) names.push_back(joint_label(scene, node));
    return names.empty() ? ""
                         : fmt::format("left over in the {}: {}\n", heading, join(names, ", "));
}

std::string pairs_text(const retarget::Summary& summary, const Scene& source, const Scene& model) {
    constexpr std::array reasons{"map", "body part", "name", "place"};
    TableRows rows{{"source", "", "target", "paired by"}};
    rows.reserve(summary.pairs.size() + 1);
    for (const retarget::Summary::Pair& pair : summary.pairs)
        rows.push_back({joint_label(source, pair.source), "=", joint_label(model, pair.target),
                        reasons[static_cast<std::size_t>(pair.reason)]});
    return format_table(rows, "llll") + left_over_text("source", source, summary.unused_sources) +
           left_over_text("model", model, summary.unused_targets) +
           fmt::format("{}; travel is scaled by {:.4g}{}\n", counted(rows.size() - 1, "pair"),
                       summary.scale,
                       summary.is_mirrored
                           ? "; the motion is mirrored, as one rig has its left on its right"
                           : "");
}

class Merge final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags.paths("ANIM", "", sources_, "The files whose clips to add, in any format").required =
            true;
        flags.path("--map", "FILE", map_file_, "Lines of SOURCE = TARGET, which pair node names");
        flags.toggle("--retarget", retargets_,
                     "Fit the motion to the model's own skeleton, and print the pairs of joints");
    }

    Scene read(const Path& input, Context& context) override {
        return context.read_model_keeping_rate(input);
    }

    void apply(Scene& scene, Context& context) override {
        context.settings.read.whole_timeline = false;
        if (!map_file_.empty())
            map_ = retarget::read_bone_map(context.read_file(map_file_).bytes(),
                                           path_to_utf8(map_file_), context.settings.read.codepage);
        for (const Path& path : sources_) {
            Scene source = context.read_model(path);
            const Index first_new = count_of(scene.clips);
            context.diagnostics.about(path_to_utf8(path), [&] {
                add_clips(scene, source, path_to_utf8(path.stem()), context);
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

    void add_clips(Scene& scene, Scene& source, const std::string& name, Context& context) const {
        if (retargets_) {
            const retarget::Summary summary = retarget::retarget_clips(
                scene, source, map_, name, context.diagnostics, context.settings.read.limits);
            return context.report(pairs_text(summary, source, scene));
        }
        if (!map_.empty()) retarget::rename_as_mapped(source, scene, map_);
        merge_clips(scene, source, name, context.diagnostics);
    }

    std::vector<Path> sources_;
    Path map_file_;
    std::vector<retarget::MappedName> map_;
    bool retargets_ = false;
};

}  // namespace

CommandEntry merge_command() {
    return {
        "merge", "Add other files' clips to a model, by node name or by retargeting",
        "Formats and tick rates may differ. A track that finds no node is dropped with a warning.\n"
        "--source-tps holds for the added files, and for the model if it has no rate of its own.\n"
        "--retarget takes clips from another rig, whatever its names, axes, size and rest pose.",
        "rigmill merge hero.x jump.x run.glb -o hero_all.x", make_command<Merge>};
}

}  // namespace rigmill::cli
