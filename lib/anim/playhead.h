#pragma once

#include <optional>
#include <vector>

#include "lib/anim/pose.h"
#include "lib/scene/decompose.h"

namespace rigmill {

/// Samples one track as sample_matrix does, at one time after another. Where the times ascend in
/// small steps it is several times quicker, since it takes each matrix key apart only once.
class TrackCursor {
public:
    Mat4 sample(const Track& track, const Transform& rest, double tick);

private:
    std::size_t key_ = 0;        ///< The last that was not after the previous time, or the first.
    std::size_t blend_key_ = 0;  ///< Where `blend_` starts.
    std::optional<MatrixBlend> blend_;
};

/// Poses the nodes as pose_at does, with a cursor for each track.
class Playhead {
public:
    /// It must not outlive either.
    Playhead(const Scene& scene, const Clip& clip);

    /// Each node's world matrix. Valid until the next call.
    const std::vector<Mat4>& world_at(double tick);

private:
    const Scene& scene_;
    const Clip& clip_;
    std::vector<TrackCursor> cursors_;  ///< Per track.
    Pose pose_;
};

}  // namespace rigmill
