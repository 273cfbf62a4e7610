#pragma once

#include <array>
#include <optional>
#include <vector>

#include "lib/anim/pose.h"
#include "lib/scene/decompose.h"

namespace rigmill {

/// Samples one track as sample_matrix does, at one time after another. Where the times ascend in
/// small steps it is several times quicker, since it searches for no key and takes each matrix
/// apart only once.
class TrackCursor {
public:
    Mat4 sample(const Track& track, const Transform& rest, double tick);

private:
    Mat4 sample_matrices(const Channel<Mat4>& keys, double tick);

    // For each channel, what key_at gave for the previous time.
    std::size_t key_ = 0;
    std::array<std::size_t, 3> component_keys_{};

    std::size_t blend_key_ = 0;  ///< Where `blend_` starts.
    std::optional<MatrixBlend> blend_;
};

/// Poses the nodes as pose_at does, with a cursor for each track.
class Playhead {
public:
    /// It must not outlive either.
    Playhead(const Scene& scene, const Clip& clip);

    /// Only the nodes' matrices are set. Valid until the next call.
    const Pose& pose_at(double tick);
    const std::vector<Mat4>& world_at(double tick) { return pose_at(tick).world; }

private:
    const Scene& scene_;
    const Clip& clip_;
    std::vector<TrackCursor> cursors_;  ///< Per track.
    Pose pose_;
};

}  // namespace rigmill
