#include "lib/anim/arrange.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/anim/cut.h"
#include "lib/core/diagnostic.h"

namespace rigmill {

void arrange_clips(Scene& scene, const ClipArrangement& arrangement) {
    const auto marks = [&](const std::vector<std::string>& names) {
        std::vector<bool> marked(scene.clips.size());
        for (const std::string& name : names) marked[find_clip(scene, name)] = true;
        return marked;
    };
    const std::vector<bool> kept = marks(arrangement.kept);
    const std::vector<bool> reversed = marks(arrangement.reversed);
    std::vector<bool> is_out = marks(arrangement.dropped);

    std::vector<Index> order;
    const auto place = [&](Index clip) {
        if (!is_out[clip] && (arrangement.kept.empty() || kept[clip])) order.push_back(clip);
        is_out[clip] = true;
    };
    for (const std::string& name : arrangement.order) place(find_clip(scene, name));
    for (Index clip = 0; clip < count_of(scene.clips); ++clip) place(clip);

    std::vector<std::string> names;
    for (const Clip& clip : scene.clips) names.push_back(clip.name);
    for (const auto& [old_name, new_name] : arrangement.renames)
        names[find_clip(scene, old_name)] = new_name;
    for (const auto& rename : arrangement.renames)
        if (std::ranges::count_if(order, [&](Index clip) { return names[clip] == rename.second; }) >
            1)
            throw Error("duplicate-clip", {},
                        fmt::format("two clips would be called '{}'", rename.second));

    std::vector<Clip> clips;
    for (const Index clip : order) {
        clips.push_back(std::move(scene.clips[clip]));
        clips.back().name = names[clip];
        if (reversed[clip]) reverse_clip(clips.back());
    }
    scene.clips = std::move(clips);
}

}  // namespace rigmill
