#include "lib/scene/bind_pose.h"

#include "lib/scene/hierarchy.h"

namespace rigmill {

void extend_bind_pose(std::vector<std::optional<Mat4>>& inverse_binds,
                      std::span<const Index> parents, std::span<const Mat4> rests) {
    const std::vector<Index> order = parents_first_order(parents);
    for (auto node = order.rbegin(); node != order.rend(); ++node) {
        const Index parent = parents[*node];
        if (inverse_binds[*node] && parent != no_index && !inverse_binds[parent])
            inverse_binds[parent] = rests[*node] * *inverse_binds[*node];
    }
    for (const Index node : order) {
        const Index parent = parents[node];
        if (!inverse_binds[node] && parent != no_index && inverse_binds[parent])
            inverse_binds[node] = inverse_or_identity(rests[node]) * *inverse_binds[parent];
    }
}

}  // namespace rigmill
