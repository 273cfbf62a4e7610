#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "lib/action/actions.h"

namespace rigmill::action {

/// A clip as the mixer plays it. A track's position runs on for ever, and the set maps it to a tick
/// of the clip and to the callbacks that it passes. A clip that does not say how it plays loops.
class AnimationSet {
public:
    /// A callback falling due. Occurrences are numbered in order of position, through every pass.
    struct Occurrence {
        std::int64_t number = 0;
        double position = 0;  ///< In track seconds.
        Index callback = 0;   ///< Into callbacks().
    };

    /// The clip must outlive the set.
    explicit AnimationSet(const Clip& clip, std::vector<Callback> callbacks = {});

    const Clip& clip() const { return *clip_; }
    const std::vector<Callback>& callbacks() const { return callbacks_; }

    /// In seconds, up to the last key or callback.
    double period() const { return period_; }

    /// Track seconds as seconds into the clip.
    double periodic_position(double position) const;

    /// The nearest occurrence at or after `position`, or at or before it.
    std::optional<Occurrence> next_callback(double position, bool backwards = false) const;
    std::optional<Occurrence> occurrence(std::int64_t number) const;

private:
    /// The seconds after which all repeats, or 0 if nothing does.
    double cycle() const;

    const Clip* clip_;
    std::vector<Callback> callbacks_;
    double period_ = 0;
    std::vector<std::pair<double, Index>> schedule_;  ///< One cycle's callbacks, by seconds.
};

/// A set for each of the scene's clips, with the callbacks that the game keeps for it. A clip
/// that has no list of callbacks plays its own events.
std::vector<AnimationSet> animation_sets(const Scene& scene,
                                         std::span<const SetCallbacks> callbacks = {});

}  // namespace rigmill::action
