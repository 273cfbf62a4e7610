#pragma once

#include <optional>
#include <vector>

#include "lib/anim/pose.h"
#include "lib/scene/decompose.h"

namespace rigmill {

/// Poses the nodes as pose_at does, at one time after another. Where the times ascend in small
/// steps it is several times quicker, since it takes each matrix key apart only once.
class Playhead {
public:
    /// It must not outlive either.
    Playhead(const Scene& scene, const Clip& clip);

    /// Each node's world matrix. Valid until the next call.
    const std::vector<Mat4>& world_at(double tick);

private:
    /// Where a track of matrices was last sampled.
    struct Cursor {
        std::size_t key = 0;        ///< The last that was not after that time, or the first.
        std::size_t blend_key = 0;  ///< Where `blend` starts.
        std::optional<MatrixBlend> blend;

        Mat4 sample(const Channel<Mat4>& keys, double tick);
    };

    const Scene& scene_;
    const Clip& clip_;
    std::vector<Cursor> cursors_;  ///< Per track.
    Pose pose_;
};

}  // namespace rigmill
