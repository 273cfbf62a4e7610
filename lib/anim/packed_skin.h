#pragma once

#include <span>
#include <vector>

#include "lib/anim/pose.h"
#include "lib/scene/lanes.h"

namespace rigmill {

/// The mesh's vertices in an order where neighbours have the same bones, which packs best.
std::vector<Index> vertices_by_bones(const Mesh& mesh);

/// A skinned mesh, laid out for posing four vertices at a time. But for rounding it gives what
/// posed_positions gives without morphs, in about two thirds of the time.
class PackedSkin {
public:
    explicit PackedSkin(const Mesh& mesh);

    /// `node` holds the mesh. `placed` is as long as its positions.
    void place(const Pose& pose, Index node, std::span<Vec3> placed) const;

private:
    struct Joint {
        LaneMatrix inverse_bind;
        Index node;  ///< no_index stands for the mesh's own, which takes what no bone moves.
    };

    /// One joint's part in four vertices: their shares, and their positions times those.
    struct Pull {
        Lanes x{};
        Lanes y{};
        Lanes z{};
        Lanes share{};
        Index joint = 0;
    };

    std::vector<Joint> joints_;
    std::vector<Pull> pulls_;
    std::vector<Index> ends_;  ///< Of each four vertices' pulls.
};

}  // namespace rigmill
