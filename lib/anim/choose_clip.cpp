#include "lib/anim/choose_clip.h"

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/text.h"

namespace rigmill {

Index choose_clip(const Scene& scene, std::string_view name) {
    if (!name.empty()) return find_clip(scene, name);
    if (scene.clips.size() == 1) return 0;
    if (scene.clips.empty()) throw Error("unknown-clip", {}, "the model has no animation");

    std::vector<std::string> labels;
    for (Index i = 0; i < count_of(scene.clips); ++i) labels.push_back(clip_label(scene, i));
    throw Error("unknown-clip", {},
                fmt::format("the model has {} clips: {}", labels.size(), join(labels, ", ")),
                "--clip picks one, by name or as #N", Fault::usage);
}

}  // namespace rigmill
