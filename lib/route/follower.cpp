#include "lib/route/follower.h"

#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "lib/anim/cut.h"
#include "lib/anim/deform.h"
#include "lib/anim/loops.h"
#include "lib/anim/reduce_morphs.h"
#include "lib/anim/repeat.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::route {
namespace {

/// Quake's "run" is a better way to travel than its crouching "crwalk".
Index travelling_clip(const Scene& model) {
    Index next_best = no_index;
    for (const char* word : {"walk", "run", "move", "fly", "swim", "drive"}) {
        for (Index clip = 0; clip < count_of(model.clips); ++clip) {
            const std::size_t place = to_lower(model.clips[clip].name).find(word);
            if (place == 0) return clip;
            if (place != std::string::npos && next_best == no_index) next_best = clip;
        }
    }
    return next_best == no_index ? 0 : next_best;
}

}  // namespace

void keep_one_clip(Scene& model, std::string_view wanted, Diagnostics& diagnostics) {
    if (wanted == "none" || (wanted.empty() && model.clips.empty())) return model.clips.clear();
    const Index clip = wanted.empty() ? travelling_clip(model) : find_clip(model, wanted);
    if (wanted.empty() && model.clips.size() > 1)
        diagnostics.note("guessed-clip", {},
                         fmt::format("of {} clips, only {} is kept and played", model.clips.size(),
                                     printable(clip_label(model, clip))),
                         "--clip picks another for a follower");
    const std::vector<Clip> all = std::exchange(model.clips, {model.clips[clip]});
    drop_unused_frames(model, all);
}

void play_in_place(Scene& model, Diagnostics& diagnostics) {
    if (model.clips.empty()) return;
    Clip in_place = model.clips[0];
    const Index root = find_travelling_root(model, in_place);
    if (root == no_index) return;
    const float travel = length(remove_root_motion(model, in_place, root));
    if (travel <= model_size(model) / 10) return;
    diagnostics.note(
        "root-motion", {},
        fmt::format("clip {} travels by itself, and now plays in place",
                    printable(clip_label(model, 0))),
        fmt::format("at its own pace it needs a speed of {:.4g}", travel / seconds_of(in_place)));
    model.clips[0] = std::move(in_place);
}

Clip played_for(Clip clip, double seconds, bool should_end_whole, const Limits& limits) {
    const double run = seconds_of(clip);
    if (run == 0) return repeated_clip(std::move(clip), 1, seconds);

    // At worst, a channel gains two keys in each run.
    const double runs = std::ceil(seconds / run);
    limits.check_elements(3 * runs * static_cast<double>(key_count(clip) + clip.events.size()),
                          "keys for a clip that repeats");
    if (should_end_whole && worst_speed_change(std::span(&run, 1), seconds) <= 0.125)
        return repeated_clip(std::move(clip), repeats_in(seconds, run), seconds);
    return ClipCutter(repeated_clip(std::move(clip), runs, runs * run))
        .cut(0, std::round(seconds * ensemble_rate));
}

}  // namespace rigmill::route
