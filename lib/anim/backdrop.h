#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "lib/anim/pose.h"
#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"

namespace rigmill {

/// The clip that a simulation is to follow: the one that `choice` names, or no_index for "none".
/// For an empty choice it is the first that moves one of `nodes` or morphs `mesh`, if any does,
/// with a note if others do too.
Index choose_backdrop(const Scene& scene, std::string_view choice, std::span<const Index> nodes,
                      Index mesh, Diagnostics& diagnostics);

/// The model's own motion while something is simulated on it. A clip that ends about as it starts
/// repeats, unless it says that it plays once. Any other holds its last pose. Before time 0 only a
/// loop plays: a jump ends as it starts too, but is made from a stand.
class Backdrop {
public:
    struct Timing {
        std::optional<double> seconds;  ///< If empty, one round of the clip.
        double usual_seconds = 4;       ///< If there is no clip either.
        bool loops = false;             ///< Then it lasts for whole rounds of the clip.
    };

    /// `clip` may be no_index. The scene must outlive it, and may grow. Throws an Error if a loop
    /// is wanted and the clip does not repeat.
    Backdrop(const Scene& scene, Index clip, const Timing& timing, const Limits& limits,
             Diagnostics& diagnostics);

    double seconds() const { return end_tick_ / clip_.ticks_per_second; }
    double end_tick() const { return end_tick_; }
    bool loops() const { return clip_.playback == Playback::loop; }

    Pose pose_at(double seconds) const;

    /// The motion from 0 to seconds(), for the simulation to add its tracks to.
    const Clip& clip() const { return clip_; }

private:
    const Scene& scene_;
    Clip clip_;
    Clip run_up_;  ///< One round that leads into the next; without keys unless it is a loop.
    double round_ticks_ = 0;
    double end_tick_ = 0;
};

}  // namespace rigmill
