#pragma once

#include <vector>

#include "lib/anim/playhead.h"

namespace rigmill {

/// Poses a scene through one clip after another. A pose costs only as much as the nodes that its
/// clip moves, where pose_at costs as much as all nodes.
class ClipPoser {
public:
    explicit ClipPoser(const Scene& scene);

    /// Returns to rest, and makes `clip` the one that `at` plays.
    void start(const Clip& clip);

    /// Valid until the next call.
    const Pose& at(double seconds);

    /// The nodes that the clip has tracks for and all below them, parents first.
    const std::vector<Index>& moving_nodes() const { return moving_; }

    bool moves_vertices() const { return moves_vertices_; }

private:
    void update_moving_nodes();

    const Scene& scene_;
    const Clip* clip_ = nullptr;
    std::vector<TrackCursor> cursors_;  ///< For each track of the clip.
    std::vector<std::vector<Index>> children_;
    std::vector<bool> places_vertices_;
    std::vector<bool> is_moving_;
    std::vector<Index> moving_;
    bool moves_vertices_ = false;
    Pose pose_;
};

}  // namespace rigmill
