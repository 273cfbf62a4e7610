#pragma once

#include "lib/anim/pose.h"
#include "lib/compare/pairing.h"

namespace rigmill {

/// Measures how far apart two scenes are, pose after pose: the furthest that a vertex of either is
/// from every vertex of the other, or a node from its like.
class PoseComparer {
public:
    PoseComparer(const Scene& a, const Scene& b, IndexPairs nodes, float tolerance,
                 float model_size);

    /// Only the distance and the node are set. A distance up to the tolerance or to `known_worst`
    /// may be an overestimate.
    Deviation compare(const Pose& a, const Pose& b, float known_worst = 0);

    /// The points that one comparison handles.
    std::size_t cost() const {
        return first_.vertices.size() + second_.vertices.size() + nodes_.size();
    }

private:
    struct Side {
        explicit Side(const Scene& model);
        void pose(const Pose& pose);
        std::string node_moving(Index point) const;

        const Scene& scene;
        std::vector<MeshInstance> instances;
        std::vector<Index> starts;    ///< Of each instance's part of `vertices`, and then the end.
        std::vector<Index> vertices;  ///< Those that a face uses.
        std::vector<Vec3> points;
        std::vector<Index> partners;  ///< The point of the other side that was nearest last time.
    };

    void measure(Side& from, const Side& to, float near_enough, Deviation& worst) const;

    Side first_;
    Side second_;
    IndexPairs nodes_;
    float tolerance_;
    float joint_scale_;
};

}  // namespace rigmill
