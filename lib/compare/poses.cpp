#include "lib/compare/poses.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "lib/anim/drift.h"
#include "lib/anim/joint_box.h"
#include "lib/core/encoding.h"
#include "lib/core/parallel.h"
#include "lib/mesh/gather.h"
#include "lib/mesh/nearest.h"

namespace rigmill {

PoseComparer::Side::Side(const Scene& model)
    : scene(model),
      poser(std::make_shared<PointPoser>(model, mesh_instances(model))),
      partners(poser->size()),
      pair_of_node(model.nodes.size(), no_index) {
    std::iota(partners.begin(), partners.end(), Index{0});
}

std::string PoseComparer::Side::node_moving(Index point) const {
    const auto [instance, bone] = poser->owner_of(point);
    const Mesh& mesh = scene.meshes[instance.mesh];
    const std::string& node = scene.nodes[instance.node].name;
    const std::string& holder = node.empty() ? mesh.name : node;
    return to_utf8(bone == no_index ? holder : mesh.bones[bone].name, scene.source.codepage);
}

PoseComparer::PoseComparer(const Scene& a, const Scene& b, IndexPairs nodes, float tolerance,
                           float model_size)
    : first_(a),
      second_(b),
      nodes_(std::move(nodes)),
      tolerance_(tolerance),
      // Formats differ in how they orient a joint, so across two only its place counts.
      joint_scale_(a.source.format == b.source.format ? model_size : 0) {
    find_unclaimed();
    for (Index i = 0; i < count_of(nodes_); ++i)
        first_.pair_of_node[nodes_[i].first] = second_.pair_of_node[nodes_[i].second] = i;
}

template <class Pick>
PoseComparer::Stray PoseComparer::furthest(Side& from, Index count, Pick pick, const Side& to,
                                           float near_enough) {
    Stray worst;
    if (to.points.empty()) return worst;
    // A vertex mostly stays by its partner, so the tree is built only when one has strayed.
    std::optional<NearestPoints> tree;
    float worst_square = 0;
    const std::span<const Vec3> points = from.points;
    const std::span<const Vec3> others = to.points;
    const std::span<Index> partners = from.partners;
    for (Index n = 0; n < count; ++n) {
        const Index i = pick(n);
        Index& partner = partners[i];
        const bool has_partner = partner < others.size();
        const Vec3 gap = has_partner ? points[i] - others[partner] : Vec3(0);
        if (has_partner && dot(gap, gap) <= worst_square) continue;

        float distance = glm::length(gap);
        if (!has_partner || !(distance <= std::max(near_enough, worst.distance))) {
            if (!tree) tree.emplace(others);
            const NearestPoints::Match match = tree->nearest(points[i]);
            worst.changed_partners |= std::exchange(partner, match.point) != match.point;
            distance = match.distance;
        }
        if (distance > worst.distance) worst = {distance, i, worst.changed_partners};
        worst_square = worst.distance * worst.distance;
    }
    return worst;
}

void PoseComparer::find_unclaimed() {
    std::vector<bool> is_claimed(second_.partners.size());
    for (const Index partner : first_.partners)
        if (partner < is_claimed.size()) is_claimed[partner] = true;
    unclaimed_.clear();
    for (Index point = 0; point < count_of(is_claimed); ++point)
        if (!is_claimed[point]) unclaimed_.push_back(point);
}

PoseGap PoseComparer::compare(const Pose& a, const Pose& b) {
    return {compare_vertices(a, b), compare_joints(a, b, nodes_)};
}

Deviation PoseComparer::compare_vertices(const Pose& a, const Pose& b, float known_worst) {
    constexpr std::size_t worth_a_thread = 50'000;
    do_both([&] { first_.pose(a); }, [&] { second_.pose(b); }, vertex_count() > worth_a_thread);
    // With a wide tolerance a wrong partner would pass, and make the figure too large.
    const float near_enough = std::max(tolerance_ / 100, known_worst);
    const Stray of_first =
        furthest(first_, count_of(first_.points), std::identity(), second_, near_enough);
    if (of_first.changed_partners) find_unclaimed();
    const auto unclaimed = [&](Index n) { return unclaimed_[n]; };
    const Stray of_second = furthest(second_, count_of(unclaimed_), unclaimed, first_,
                                     std::max(near_enough, of_first.distance));
    const auto named = [&](const Side& side, const Stray& stray) -> Deviation {
        return {stray.distance, stray.distance > known_worst ? side.node_moving(stray.point) : ""};
    };
    return of_second.distance > of_first.distance ? named(second_, of_second)
                                                  : named(first_, of_first);
}

Deviation PoseComparer::compare_joints(const Pose& a, const Pose& b,
                                       const IndexPairs& nodes) const {
    Deviation worst;
    for (const auto& [first, second] : nodes) {
        const Box reach = joint_box(a.world[first], joint_scale_);
        const float distance = distance_over(reach, a.world[first], b.world[second]);
        if (distance > worst.distance)
            worst = {distance,
                     to_utf8(first_.scene.nodes[first].name, first_.scene.source.codepage)};
    }
    return worst;
}

IndexPairs PoseComparer::pairs_with(std::span<const Index> nodes_a,
                                    std::span<const Index> nodes_b) const {
    std::vector<Index> picks;
    picks.reserve(nodes_a.size() + nodes_b.size());
    for (const Index node : nodes_a) picks.push_back(first_.pair_of_node[node]);
    for (const Index node : nodes_b) picks.push_back(second_.pair_of_node[node]);
    std::erase(picks, no_index);
    std::ranges::sort(picks);
    picks.erase(std::unique(picks.begin(), picks.end()), picks.end());
    return gather(nodes_, picks);
}

}  // namespace rigmill
