#pragma once

#include <array>
#include <span>
#include <vector>

#include "lib/anim/pose.h"

namespace rigmill {

/// The mesh's vertices in an order where neighbours have the same bones, which packs best.
std::vector<Index> vertices_by_bones(const Mesh& mesh);

/// A skinned mesh, laid out for posing eight vertices at a time. But for rounding it gives what
/// posed_positions gives without morphs.
class PackedSkin {
public:
    explicit PackedSkin(const Mesh& mesh);

    /// `node` holds the mesh. `placed` is as long as its positions.
    void place(const Pose& pose, Index node, std::span<Vec3> placed) const;

private:
    struct Joint {
        Mat4 inverse_bind;
        Index node;  ///< no_index stands for the mesh's own, which takes what no bone moves.
    };

    static constexpr Index group_size = 8;

    /// One joint's part in a group of vertices: their shares, and their positions times those.
    struct Pull {
        std::array<float, group_size> x{};
        std::array<float, group_size> y{};
        std::array<float, group_size> z{};
        std::array<float, group_size> share{};
        Index joint = 0;
    };

    /// `Floats` is a vector of as many as the processor takes at once.
    template <class Floats>
    void add_up_pulls(std::span<const Mat4> matrices, std::span<Vec3> placed) const;
    void add_up_pulls_with_avx2(std::span<const Mat4> matrices, std::span<Vec3> placed) const;

    std::vector<Joint> joints_;
    std::vector<Pull> pulls_;
    std::vector<Index> ends_;  ///< Of each group's pulls.
};

}  // namespace rigmill
