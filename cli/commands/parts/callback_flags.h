#pragma once

#include <vector>

#include "cli/frame/context.h"
#include "cli/frame/flags.h"
#include "formats/side/act/move_callbacks.h"
#include "lib/anim/split.h"

namespace rigmill::cli {

/// --cbd and --cbd-out, for the commands that change when things happen in a clip. Without --cbd
/// its functions do nothing.
class CallbackFlags {
public:
    void declare(Flags& flags);

    /// Call this before the scene is changed.
    void remember(const Scene& scene, const Path& input, const Path& output);

    // Each adds the new .CBD file to the outputs. An `only_clip` of no_index stands for all.
    void follow_split(const Scene& scene, const SplitResult& split, bool keep_source,
                      Context& context) const;
    void follow_retime(const Scene& scene, Index only_clip, double speed, Context& context) const;

private:
    struct Timing {
        double ticks_per_second = 0;
        double last_tick = 0;
    };

    std::vector<act::MovedClip> as_written(const Scene& scene, const Context& context) const;

    Path file_;
    Path new_file_;
    Path model_;
    std::vector<Timing> old_timings_;  ///< For each clip.
};

}  // namespace rigmill::cli
