#include "lib/anim/packed_skin.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "lib/scene/bone_weights.h"

namespace rigmill {
namespace {

/// A row of a matrix, with each number in all lanes.
struct SpreadRow {
    Lanes x;
    Lanes y;
    Lanes z;
    Lanes origin;
};

std::array<SpreadRow, 3> spread_rows_of(const LaneMatrix& m) {
    const auto spread = [](float v) { return Lanes{v, v, v, v}; };
    const auto row = [&](int i) {
        return SpreadRow{spread(m.x[i]), spread(m.y[i]), spread(m.z[i]), spread(m.origin[i])};
    };
    return {row(0), row(1), row(2)};
}

}  // namespace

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
    for (const Bone& bone : mesh.bones) joints_.push_back({lanes_of(bone.inverse_bind), bone.node});
    joints_.push_back({lanes_of(Mat4(1)), no_index});

    std::vector<float> totals(mesh.positions.size());
    for_each_weight(mesh, [&](Index, Index vertex, float weight) { totals[vertex] += weight; });

    std::vector<std::vector<Pull>> fours((totals.size() + 3) / 4);
    const auto add = [&](Index joint, Index vertex, float share) {
        std::vector<Pull>& pulls = fours[vertex / 4];
        if (pulls.empty() || pulls.back().joint != joint) pulls.push_back({.joint = joint});
        const Vec3 part = mesh.positions[vertex] * share;
        const Index lane = vertex % 4;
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

    for (const std::vector<Pull>& pulls : fours) {
        pulls_.insert(pulls_.end(), pulls.begin(), pulls.end());
        ends_.push_back(count_of(pulls_));
    }
}

void PackedSkin::place(const Pose& pose, Index node, std::span<Vec3> placed) const {
    std::vector<std::array<SpreadRow, 3>> matrices;
    matrices.reserve(joints_.size());
    for (const Joint& joint : joints_) {
        const Mat4& world = pose.world[joint.node == no_index ? node : joint.node];
        matrices.push_back(spread_rows_of(lanes_of(world) * joint.inverse_bind));
    }

    const Pull* pull = pulls_.data();
    for (const Index end : ends_) {
        std::array<Lanes, 3> sums{};
        for (; pull != pulls_.data() + end; ++pull) {
            for (std::size_t axis = 0; axis < 3; ++axis) {
                const SpreadRow& row = matrices[pull->joint][axis];
                sums[axis] +=
                    row.x * pull->x + row.y * pull->y + row.z * pull->z + row.origin * pull->share;
            }
        }
        const auto vertex = [&](int lane) {
            return Vec3(sums[0][lane], sums[1][lane], sums[2][lane]);
        };
        const std::array four{vertex(0), vertex(1), vertex(2), vertex(3)};
        if (placed.size() < four.size()) {
            std::copy_n(four.begin(), placed.size(), placed.begin());
        } else {
            std::ranges::copy(four, placed.begin());
            placed = placed.subspan(four.size());
        }
    }
}

}  // namespace rigmill
