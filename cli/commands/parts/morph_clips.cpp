#include "cli/commands/parts/morph_clips.h"

#include <fmt/core.h>

#include "cli/commands/parts/new_clip_name.h"
#include "lib/core/text.h"
#include "lib/morph/poses.h"

namespace rigmill::cli {

bool fold_sibling_meshes(Scene& scene, const std::string& base, Context& context) {
    const Index mesh = base.empty() ? morph::likely_base(scene) : morph::find_mesh(scene, base);
    if (mesh == no_index) return false;
    const std::string name = printable(scene.meshes[mesh].name, scene.source.codepage);
    const std::vector<std::string> targets = morph::fold_siblings(scene, mesh, context.diagnostics);
    if (targets.empty()) return false;
    const std::size_t others = scene.meshes.size() - 1;
    context.report(fmt::format(
        "made {} of '{}': {}{}\n", counted(targets.size(), "target"), name,
        printable(join(targets, ", ")),
        others == 0 ? "" : fmt::format("; left {} alone", counted(others, "mesh", "meshes"))));
    return true;
}

void add_morph_clip(Scene& scene, Clip clip, const std::string& name, Context& context) {
    clip.name = new_clip_name(scene, name, context.diagnostics);
    context.report(fmt::format("added '{}': {:.3f} s, {}\n", printable(clip.name), seconds_of(clip),
                               counted(key_count(clip), "key")));
    scene.clips.push_back(std::move(clip));
}

}  // namespace rigmill::cli
