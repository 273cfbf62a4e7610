#include "lib/compare/poses.h"

#include <algorithm>

#include "lib/anim/deform.h"
#include "lib/anim/drift.h"
#include "lib/anim/joint_box.h"
#include "lib/core/encoding.h"
#include "lib/core/parallel.h"
#include "lib/mesh/gather.h"
#include "lib/mesh/nearest.h"
#include "lib/mesh/weld.h"

namespace rigmill {
namespace {

/// Only what places the vertices. Exporters repeat one for each of its normals and UVs, often
/// sixfold, so a skin that will be posed many times is welded.
Scene shapes_of(const Scene& scene) {
    Scene shapes;
    for (const Mesh& mesh : scene.meshes) {
        Mesh& shape = shapes.meshes.emplace_back(
            Mesh{.positions = mesh.positions, .corners = mesh.corners, .bones = mesh.bones});
        for (const MorphTarget& target : mesh.targets)
            shape.targets.push_back({.positions = target.positions});
        if (!scene.clips.empty() && !mesh.bones.empty()) weld_vertices(shape);
    }
    return shapes;
}

}  // namespace

PoseComparer::Side::Side(const Scene& model)
    : scene(model),
      instances(mesh_instances(model)),
      shapes(shapes_of(model)),
      starts{0},
      pair_of_node(model.nodes.size(), no_index) {
    for (const MeshInstance instance : instances) {
        const Mesh& mesh = shapes.meshes[instance.mesh];
        std::vector<bool> is_used(mesh.positions.size(), mesh.corners.empty());
        for (const Index corner : mesh.corners) is_used[corner] = true;
        for (Index vertex = 0; vertex < count_of(is_used); ++vertex)
            if (is_used[vertex]) vertices.push_back(vertex);
        starts.push_back(count_of(vertices));
    }
    points.resize(vertices.size());
    for (Index i = 0; i < count_of(points); ++i) partners.push_back(i);
}

void PoseComparer::Side::pose(const Pose& pose) {
    for (std::size_t i = 0; i < instances.size(); ++i) {
        const std::vector<Vec3> positions = posed_positions(shapes, instances[i], pose);
        for (Index point = starts[i]; point < starts[i + 1]; ++point)
            points[point] = positions[vertices[point]];
    }
}

std::string PoseComparer::Side::node_moving(Index point) const {
    const MeshInstance instance = instances
        [static_cast<std::size_t>(std::ranges::upper_bound(starts, point) - starts.begin()) - 1];
    const Mesh& mesh = shapes.meshes[instance.mesh];
    const std::string* name = scene.nodes[instance.node].name.empty()
                                  ? &scene.meshes[instance.mesh].name
                                  : &scene.nodes[instance.node].name;
    float strongest = 0;
    for (const Bone& bone : mesh.bones) {
        for (std::size_t i = 0; i < bone.vertices.size(); ++i) {
            if (bone.vertices[i] != vertices[point] || bone.weights[i] <= strongest) continue;
            strongest = bone.weights[i];
            name = &bone.name;
        }
    }
    return to_utf8(*name, scene.source.codepage);
}

PoseComparer::PoseComparer(const Scene& a, const Scene& b, IndexPairs nodes, float tolerance,
                           float model_size)
    : first_(a),
      second_(b),
      nodes_(std::move(nodes)),
      tolerance_(tolerance),
      // Formats differ in how they orient a joint, so across two only its place counts.
      joint_scale_(a.source.format == b.source.format ? model_size : 0) {
    for (Index i = 0; i < count_of(nodes_); ++i)
        first_.pair_of_node[nodes_[i].first] = second_.pair_of_node[nodes_[i].second] = i;
}

PoseComparer::Stray PoseComparer::furthest(Side& from, const Side& to, float near_enough) {
    Stray worst;
    if (to.points.empty()) return worst;
    // A vertex mostly stays by its partner, so the tree is built only when one has strayed.
    std::optional<NearestPoints> tree;
    float worst_square = 0;
    for (Index i = 0; i < count_of(from.points); ++i) {
        Index& partner = from.partners[i];
        const bool has_partner = partner < to.points.size();
        const Vec3 gap = has_partner ? from.points[i] - to.points[partner] : Vec3(0);
        if (has_partner && dot(gap, gap) <= worst_square) continue;

        float distance = glm::length(gap);
        if (!has_partner || !(distance <= std::max(near_enough, worst.distance))) {
            if (!tree) tree.emplace(to.points);
            const NearestPoints::Match match = tree->nearest(from.points[i]);
            partner = match.point;
            distance = match.distance;
        }
        if (distance > worst.distance) worst = {distance, i};
        worst_square = worst.distance * worst.distance;
    }
    return worst;
}

PoseGap PoseComparer::compare(const Pose& a, const Pose& b) {
    return {compare_vertices(a, b), compare_joints(a, b, nodes_)};
}

Deviation PoseComparer::compare_vertices(const Pose& a, const Pose& b, float known_worst) {
    constexpr std::size_t worth_a_thread = 50'000;
    parallel_for(
        2, [&](std::size_t i) { i == 0 ? first_.pose(a) : second_.pose(b); },
        vertex_count() > worth_a_thread ? 2 : 1);
    // With a wide tolerance a wrong partner would pass, and make the figure too large.
    const float near_enough = std::max(tolerance_ / 100, known_worst);
    const Stray of_first = furthest(first_, second_, near_enough);
    const Stray of_second = furthest(second_, first_, std::max(near_enough, of_first.distance));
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
