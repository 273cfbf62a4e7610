#pragma once

#include <span>

#include "lib/action/blend.h"

namespace rigmill::action {

/// Bakes a run of blends into one clip.
class Recorder {
public:
    /// The clip gets a track for each node and mesh that one of `sources` moves, and a tick rate at
    /// which each of `fps` frames a second is a whole tick.
    Recorder(const Scene& scene, std::span<const Clip* const> sources, double fps);

    std::size_t keys_per_frame() const;

    /// Adds keys for a time that is later than those before.
    void record(double seconds, std::span<const Layer> layers);

    Clip finish() { return std::move(clip_); }

private:
    BlendedPose pose_;
    Clip clip_;
};

}  // namespace rigmill::action
