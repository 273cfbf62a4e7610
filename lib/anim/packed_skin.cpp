#include "lib/anim/packed_skin.h"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "lib/core/processor.h"
#include "lib/scene/bone_weights.h"
#include "lib/scene/lanes.h"

namespace rigmill {

std::vector<Index> vertices_by_bones(const Mesh& mesh) {
    std::vector<std::uint64_t> last_bones(mesh.positions.size());  // Four, in 16 bits each.
    for_each_weight(mesh, [&](Index bone, Index vertex, float) {
        last_bones[vertex] = last_bones[vertex] << 16 | ((bone + 1) & 0xFFFF);
    });
    std::vector<Index> order(last_bones.size());
    std::iota(order.begin(), order.end(), Index{0});
    std::stable_sort(order.begin(), order.end(),
                     [&](Index a, Index b) { return last_bones[a] < last_bones[b]; });
    return order;
}

PackedSkin::PackedSkin(const Mesh& mesh) {
    for (const Bone& bone : mesh.bones) joints_.push_back({bone.inverse_bind, bone.node});
    joints_.push_back({Mat4(1), no_index});

    std::vector<float> totals(mesh.positions.size());
    for_each_weight(mesh, [&](Index, Index vertex, float weight) { totals[vertex] += weight; });

    std::vector<std::vector<Pull>> groups((totals.size() + group_size - 1) / group_size);
    const auto add = [&](Index joint, Index vertex, float share) {
        std::vector<Pull>& pulls = groups[vertex / group_size];
        if (pulls.empty() || pulls.back().joint != joint) pulls.push_back({.joint = joint});
        const Vec3 part = mesh.positions[vertex] * share;
        const Index lane = vertex % group_size;
        pulls.back().x[lane] += part.x;
        pulls.back().y[lane] += part.y;
        pulls.back().z[lane] += part.z;
        pulls.back().share[lane] += share;
    };
    for_each_weight(mesh, [&](Index bone, Index vertex, float weight) {
        add(bone, vertex, weight / totals[vertex]);
    });
    for (Index vertex = 0; vertex < count_of(totals); ++vertex)
        if (totals[vertex] == 0) add(count_of(mesh.bones), vertex, 1);

    for (const std::vector<Pull>& pulls : groups) {
        pulls_.insert(pulls_.end(), pulls.begin(), pulls.end());
        ends_.push_back(count_of(pulls_));
    }
}

template <class Floats>
[[gnu::always_inline]] inline void PackedSkin::add_up_pulls(std::span<const Mat4> matrices,
                                                            std::span<Vec3> placed) const {
    constexpr std::size_t width = sizeof(Floats) / sizeof(float);
    Index first_pull = 0;
    for (const Index end : ends_) {
        for (std::size_t lane = 0; lane < group_size; lane += width) {
            Floats sums[3]{};
            for (Index i = first_pull; i < end; ++i) {
                const Pull& pull = pulls_[i];
                Floats x, y, z, share;
                std::memcpy(&x, &pull.x[lane], sizeof(Floats));
                std::memcpy(&y, &pull.y[lane], sizeof(Floats));
                std::memcpy(&z, &pull.z[lane], sizeof(Floats));
                std::memcpy(&share, &pull.share[lane], sizeof(Floats));
                const Mat4& m = matrices[pull.joint];
                for (int axis = 0; axis < 3; ++axis)
                    sums[axis] +=
                        m[0][axis] * x + m[1][axis] * y + m[2][axis] * z + m[3][axis] * share;
            }
            const std::size_t count = std::min(width, placed.size());
            for (std::size_t i = 0; i < width; ++i)
                if (i < count) placed[i] = {sums[0][i], sums[1][i], sums[2][i]};
            placed = placed.subspan(count);
        }
        first_pull = end;
    }
}

RIGMILL_FOR_AVX2 void PackedSkin::add_up_pulls_with_avx2(std::span<const Mat4> matrices,
                                                         std::span<Vec3> placed) const {
    using EightLanes [[gnu::vector_size(32)]] = float;
    add_up_pulls<EightLanes>(matrices, placed);
}

void PackedSkin::place(const Pose& pose, Index node, std::span<Vec3> placed) const {
    std::vector<Mat4> matrices;
    matrices.reserve(joints_.size());
    for (const Joint& joint : joints_) {
        const Mat4& world = pose.world[joint.node == no_index ? node : joint.node];
        matrices.push_back(product_of(world, joint.inverse_bind));
    }
    if (has_avx2())
        add_up_pulls_with_avx2(matrices, placed);
    else
        add_up_pulls<Lanes>(matrices, placed);
}

}  // namespace rigmill
