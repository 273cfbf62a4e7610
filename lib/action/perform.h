#pragma once

#include <span>
#include <vector>

#include "lib/action/actions.h"
#include "lib/core/limits.h"

namespace rigmill::action {

/// The game asks for an action.
struct Cue {
    double time = 0;
    Index action = 0;
};

/// A stretch of play.
struct Script {
    std::vector<Cue> cues;  ///< In any order. Those at one time are applied in this order.
    double until = 0;
    double fps = 30;   ///< How often the game advances its mixer, and the rate of baked keys.
    double every = 0;  ///< Seconds between extra moments in the timeline; 0 for none.
    bool bake = false;
};

struct TrackState {
    Index track = 0;
    Definition definition;
    double weight = 0;
    double position = 0;  ///< In seconds, not wrapped.
    bool fading_out = false;
};

/// The tracks that are playing just after something has happened.
struct Moment {
    enum class Cause { action, fade_end, interval, end };

    double time = 0;
    Cause cause = Cause::action;
    Index action = no_index;  ///< The current one.
    std::vector<TrackState> tracks;
};

struct HeardCallback {
    double time = 0;  ///< When it fell due. The game learns of it at the end of that frame.
    Index track = 0;
    std::string set;
    Callback callback;
};

struct Performance {
    std::vector<Moment> timeline;
    std::vector<HeardCallback> callbacks;
    Index peak_tracks = 0;

    /// If the script asks for it: the blended motion, without a name, and the callbacks as events.
    Clip baked;
};

/// Plays the script as the game would.
Performance perform(const Scene& scene, std::span<const Action> actions,
                    std::span<const SetCallbacks> callbacks, Script script,
                    const Limits& limits = {});

}  // namespace rigmill::action
