#include "lib/anim/assumed_rate.h"

#include "lib/anim/frames.h"
#include "lib/scene/steps.h"

namespace rigmill {
namespace {

bool assumes_fine_ticks(const Clip& clip) {
    constexpr double beyond_any_frame_rate = 1000;
    return clip.rate_is_assumed && clip.ticks_per_second >= beyond_any_frame_rate;
}

/// A piece that was cut from such a clip knows that its ticks are frames.
bool ticks_are_frames(const Clip& clip) {
    return clip.ticks_per_frame == 1 || has_unlabelled_frame_numbers(clip);
}

}  // namespace

void assume_usable_rate(std::span<Clip> clips) {
    // One exporter wrote them all. If the longest counts frames, so do those with too few keys to
    // tell. A short one proves nothing about the others, since it may be a single pose.
    const Clip* longest = nullptr;
    for (const Clip& clip : clips)
        if (assumes_fine_ticks(clip) && (!longest || last_tick(clip) > last_tick(*longest)))
            longest = &clip;
    const bool all_count_frames = longest != nullptr && ticks_are_frames(*longest);

    for (Clip& clip : clips) {
        if (!assumes_fine_ticks(clip) || !(all_count_frames || ticks_are_frames(clip))) continue;
        set_tick_rate(clip, assumed_fps);
        clip.ticks_per_frame = 1;
    }
}

}  // namespace rigmill
