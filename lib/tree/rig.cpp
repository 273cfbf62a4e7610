#include "lib/tree/rig.h"

#include <algorithm>
#include <span>

#include <fmt/core.h>
#include <glm/geometric.hpp>

#include "lib/core/diagnostic.h"

namespace rigmill {
namespace {

/// All the wood beyond a knot.
struct Load {
    float length = 0;
    Vec3 moment{0};  ///< The sum of each segment's middle times its length.
};

std::vector<Load> loads_of(const std::vector<Knot>& knots) {
    std::vector<Load> loads(knots.size());
    for (Index i = count_of(knots); i-- > 0;) {
        const Index parent = knots[i].parent;
        if (parent == no_index) continue;
        const float length = distance(knots[i].position, knots[parent].position);
        const Vec3 middle = (knots[i].position + knots[parent].position) * 0.5f;
        loads[parent].length += loads[i].length + length;
        loads[parent].moment += loads[i].moment + middle * length;
    }
    return loads;
}

/// The knots that get a bone, ascending.
std::vector<Index> choose_pivots(const Branching& shape, const std::vector<Load>& loads,
                                 const TreeProperties& tree) {
    std::vector<Index> pivots;
    for (const Branch& branch : shape.branches)
        for (Index knot = branch.first; knot < branch.last; knot += tree.bone_resolution)
            pivots.push_back(knot);

    const std::size_t cap = tree.extras.max_bones;
    if (cap > 0 && pivots.size() >= cap) {
        // A knot carries more than any beyond it, so no bone is kept without its parent.
        std::ranges::stable_sort(
            pivots, [&](Index a, Index b) { return loads[a].length > loads[b].length; });
        pivots.resize(cap - 1);
        std::ranges::sort(pivots);
    }
    if (pivots.size() >= most_tree_bones)
        throw Error("limit", {},
                    fmt::format("the tree would have {} bones; the limit is {}", pivots.size() + 1,
                                most_tree_bones),
                    "cap them with max_bones, or raise bone_resolution");
    return pivots;
}

/// Each bone has its full weight half way along it and fades linearly towards its neighbours. The
/// first ring moves with the wood it springs from, so branches stay attached.
void weigh_branch(const Branch& branch, const BoneBlend& inherited, std::span<const float> middles,
                  Index first_bone, std::vector<BoneBlend>& influences) {
    Index next = 0;
    for (Index knot = branch.first; knot <= branch.last; ++knot) {
        const auto place = static_cast<float>(knot - branch.first);
        while (next < middles.size() && middles[next] < place) ++next;
        const BoneBlend behind = next == 0 ? inherited : BoneBlend::only(first_bone + next - 1);
        if (next == middles.size()) {
            influences[knot] = behind;
            continue;
        }
        const float start = next == 0 ? 0 : middles[next - 1];
        influences[knot] = mixed(behind, BoneBlend::only(first_bone + next),
                                 (place - start) / (middles[next] - start));
    }
}

}  // namespace

BoneBlend mixed(const BoneBlend& a, const BoneBlend& b, float fraction) {
    using Pull = BoneBlend::Pull;
    std::array<Pull, 8> all;
    auto* end = all.data();
    const auto add = [&](const BoneBlend& source, float scale) {
        for (const Pull& pull : source.pulls) {
            Pull* slot = std::ranges::find(all.data(), end, pull.bone, &Pull::bone);
            if (slot == end) ++end;
            *slot = {pull.bone, slot->weight + pull.weight * scale};
        }
    };
    add(a, 1 - fraction);
    add(b, fraction);
    std::ranges::sort(all, [](const Pull& x, const Pull& y) {
        return x.weight != y.weight ? x.weight > y.weight : x.bone < y.bone;
    });

    // Less than this is lost in formats that store a weight as a byte or a percentage.
    constexpr float least_weight = 0.01f;
    BoneBlend result;
    float sum = 0;
    for (std::size_t i = 0; i < result.pulls.size() && all[i].weight >= least_weight; ++i) {
        result.pulls[i] = all[i];
        sum += all[i].weight;
    }
    for (Pull& pull : result.pulls) pull.weight /= sum;
    return result;
}

TreeRig rig_tree(const Branching& shape, const TreeProperties& tree) {
    const std::vector<Knot>& knots = shape.knots;
    const std::vector<Load> loads = loads_of(knots);
    const std::vector<Index> pivots = choose_pivots(shape, loads, tree);

    TreeRig rig{{TreeBone{}}, std::vector<BoneBlend>(knots.size())};
    std::vector<Index> carrier(knots.size());  // The nearest bone towards the root.
    std::vector<float> middles;
    auto pivot = pivots.begin();
    for (Index number = 0; number < count_of(shape.branches); ++number) {
        const Branch& branch = shape.branches[number];
        const Index first_bone = count_of(rig.bones);
        middles.clear();
        for (Index i = branch.first; i <= branch.last; ++i) {
            const Knot& knot = knots[i];
            carrier[i] = knot.parent == no_index ? 0 : carrier[knot.parent];
            if (pivot == pivots.end() || *pivot != i) continue;

            ++pivot;
            const Index end = pivot == pivots.end() ? branch.last : std::min(*pivot, branch.last);
            const Vec3 lever = loads[i].moment - knot.position * loads[i].length;
            carrier[i] = append(rig.bones, {carrier[i], number, count_of(middles), knot.position,
                                            unit_or(lever, knot.heading.forward),
                                            (knot.thickness + knots[end].thickness) / 2});
            middles.push_back(static_cast<float>(i + end - 2 * branch.first) / 2);
        }
        const Index stem = knots[branch.first].parent;
        weigh_branch(branch, stem == no_index ? BoneBlend::only(0) : rig.influences[stem], middles,
                     first_bone, rig.influences);
    }
    return rig;
}

}  // namespace rigmill
