#include "lib/scene/scene.h"

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/scene/find_name.h"

namespace rigmill {

bool same_contents(const Scene& a, const Scene& b) {
    return a.nodes == b.nodes && a.materials == b.materials && a.textures == b.textures &&
           a.cameras == b.cameras && a.lights == b.lights && a.clips == b.clips && a.fog == b.fog &&
           a.meshes == b.meshes;
}

std::vector<MeshInstance> mesh_instances(const Scene& scene) {
    std::vector<MeshInstance> instances;
    for (Index node = 0; node < count_of(scene.nodes); ++node)
        for (const Index mesh : scene.nodes[node].meshes) instances.push_back({node, mesh});
    return instances;
}

Index find_clip(const Scene& scene, std::string_view name) {
    const std::vector<std::string> names = utf8_names(scene.clips, scene.source.codepage);
    if (const Index found = position_of_name(names, name); found != no_index) return found;

    std::vector<std::string> labels;
    for (Index i = 0; i < count_of(scene.clips); ++i) {
        if (name == fmt::format("#{}", i)) return i;
        labels.push_back(clip_label(scene, i));
    }
    throw Error(
        "unknown-clip", {}, fmt::format("there is no clip '{}'", name),
        spelling_hint(name, names,
                      labels.empty() ? "it has no animation" : "it has " + join(labels, ", ")));
}

std::string clip_label(const Scene& scene, Index clip) {
    const std::string& name = scene.clips[clip].name;
    if (name.empty()) return fmt::format("#{}", clip);
    return fmt::format("'{}'", to_utf8(name, scene.source.codepage));
}

}  // namespace rigmill
