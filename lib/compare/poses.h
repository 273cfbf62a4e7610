#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "lib/anim/point_poser.h"
#include "lib/compare/pairing.h"

namespace rigmill {

/// How far apart two poses are. Only the distances and the nodes are set.
struct PoseGap {
    Deviation vertices;  ///< The furthest that a vertex of either is from every one of the other.
    Deviation joints;    ///< The furthest that a node is from its like.

    const Deviation& worst() const {
        return joints.distance > vertices.distance ? joints : vertices;
    }
};

/// Measures how far apart two scenes are, pose after pose.
class PoseComparer {
public:
    PoseComparer(const Scene& a, const Scene& b, IndexPairs nodes, float tolerance,
                 float model_size);

    PoseGap compare(const Pose& a, const Pose& b);

    /// A distance up to the tolerance or to `known_worst` may be an overestimate, and one up to
    /// `known_worst` has no node.
    Deviation compare_vertices(const Pose& a, const Pose& b, float known_worst = 0);

    Deviation compare_joints(const Pose& a, const Pose& b, const IndexPairs& nodes) const;

    /// The pairs of nodes that have one of these on either side.
    IndexPairs pairs_with(std::span<const Index> nodes_a, std::span<const Index> nodes_b) const;

    /// In both scenes together.
    std::size_t vertex_count() const { return first_.poser->size() + second_.poser->size(); }

private:
    struct Side {
        explicit Side(const Scene& model);
        void pose(const Pose& pose) { poser->pose(pose, points); }
        std::string node_moving(Index point) const;

        const Scene& scene;
        std::shared_ptr<const PointPoser> poser;  ///< Shared by the copies that threads make.
        std::vector<Vec3> points;
        std::vector<Index> partners;  ///< The point of the other side that was nearest last time.
        std::vector<Index> pair_of_node;  ///< Into `nodes_`, or no_index.
    };

    struct Stray {
        float distance = 0;
        Index point = no_index;
        bool changed_partners = false;
    };

    /// Of the points `pick(0)` to `pick(count - 1)` of `from`, the one furthest from all of `to`.
    template <class Pick>
    static Stray furthest(Side& from, Index count, Pick pick, const Side& to, float near_enough);
    void find_unclaimed();

    Side first_;
    Side second_;
    IndexPairs nodes_;
    float tolerance_;
    float joint_scale_;

    /// The second side's points that are nobody's partner. The others need no test: none is further
    /// from the first side than from the point that chose it.
    std::vector<Index> unclaimed_;
};

}  // namespace rigmill
