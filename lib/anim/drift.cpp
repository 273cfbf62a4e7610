#include "lib/anim/drift.h"

#include <algorithm>
#include <array>
#include <iterator>

#include <fmt/core.h>

#include "lib/anim/lane_box.h"
#include "lib/anim/node_by_node.h"
#include "lib/anim/playhead.h"
#include "lib/anim/track_nodes.h"
#include "lib/core/encoding.h"
#include "lib/core/parallel.h"
#include "lib/scene/bone_weights.h"

namespace rigmill {
namespace {

void add_reach_of_mesh(std::vector<Box>& reach, Index node, const Mesh& mesh,
                       const std::vector<Vec3>& positions) {
    std::vector<bool> is_skinned(positions.size());
    for (const Bone& bone : mesh.bones) {
        for_each_weight(bone, [&](Index vertex, float) {
            reach[bone.node].add(transform_point(bone.inverse_bind, positions[vertex]));
            is_skinned[vertex] = true;
        });
    }
    for (std::size_t i = 0; i < positions.size(); ++i)
        if (!is_skinned[i]) reach[node].add(positions[i]);
}

/// In ascending order.
std::vector<double> ticks_to_test(const Clip& a, const Clip& b) {
    std::vector<double> keys;
    std::ranges::set_union(key_ticks(a), key_ticks(b), std::back_inserter(keys));
    std::vector<double> ticks;
    for (const double key : keys) {
        if (!ticks.empty()) ticks.push_back((ticks.back() + key) / 2);
        ticks.push_back(key);
    }
    return ticks;
}

Drift drift_at_ticks(const Scene& scene, std::span<const Box> reach, const Clip& a, const Clip& b,
                     std::span<const double> ticks) {
    constexpr std::size_t ticks_per_stretch = 256;
    const std::vector<LaneBox> boxes(reach.begin(), reach.end());
    std::vector<Drift> drifts(ticks.size() / ticks_per_stretch + 1);
    for_stretches(ticks.size(), ticks_per_stretch, [&](std::size_t start, std::size_t end) {
        Playhead playhead_a(scene, a);
        Playhead playhead_b(scene, b);
        Drift& worst = drifts[start / ticks_per_stretch];
        for (std::size_t i = start; i < end; ++i) {
            const std::vector<Mat4>& first = playhead_a.world_at(ticks[i]);
            const std::vector<Mat4>& second = playhead_b.world_at(ticks[i]);
            for (Index node = 0; node < count_of(boxes); ++node) {
                const float distance =
                    boxes[node].furthest_under(lanes_of(first[node]) - lanes_of(second[node]));
                if (distance > worst.distance)
                    worst = {distance, node, ticks[i] / a.ticks_per_second};
            }
        }
    });
    return *std::ranges::max_element(drifts, {}, &Drift::distance);
}

/// Adds up the errors along each chain, and names the node with the largest on the worst chain.
Drift drift_node_by_node(const Scene& scene, std::span<const Box> reach, const Clip& a,
                         const Clip& b) {
    const std::vector<Leverage> leverage = leverage_of_nodes(scene, reach, std::array{&a, &b});
    const std::vector<const Track*> tracks_a = tracks_by_node(scene, a);
    const std::vector<const Track*> tracks_b = tracks_by_node(scene, b);
    std::vector<Drift> drifts(scene.nodes.size());
    parallel_for(drifts.size(), [&](std::size_t i) {
        const Clip first = lone_track(tracks_a[i], a.ticks_per_second);
        const Clip second = lone_track(tracks_b[i], a.ticks_per_second);
        const auto node = static_cast<Index>(i);
        const Drift own = drift_at_ticks(lone_node(scene, node), {&leverage[i].reach, 1}, first,
                                         second, ticks_to_test(first, second));
        if (own.distance > 0)
            drifts[i] = {own.distance * leverage[i].magnification, node, own.seconds};
    });

    Drift worst;
    std::vector<float> sums(drifts.size());
    for (std::size_t node = 0; node < drifts.size(); ++node) {
        sums[node] = drifts[node].distance;
        if (const Index parent = scene.nodes[node].parent; parent != no_index) {
            sums[node] += sums[parent];
            if (drifts[parent].distance > drifts[node].distance) drifts[node] = drifts[parent];
        }
        if (sums[node] > worst.distance)
            worst = {sums[node], drifts[node].node, drifts[node].seconds};
    }
    return worst;
}

/// What rounding alone can move a model by: that of a file's six decimals, through a long chain of
/// nodes, and that of floats far from the origin.
float rounding_noise(const Scene& scene, std::span<const Box> reach, const Clip& clip,
                     double seconds) {
    const Pose pose = pose_at(scene, clip, seconds * clip.ticks_per_second);
    Box all;
    for (std::size_t node = 0; node < reach.size(); ++node)
        add_transformed_box(all, reach[node], pose.world[node]);
    return 2e-5f * all.diagonal() + 1e-6f * glm::length(all.centre());
}

}  // namespace

std::vector<Box> reach_of_nodes(const Scene& scene) {
    std::vector<Box> reach(scene.nodes.size(), {Vec3(0), Vec3(0)});
    for (const MeshInstance instance : mesh_instances(scene)) {
        const Mesh& mesh = scene.meshes[instance.mesh];
        add_reach_of_mesh(reach, instance.node, mesh, mesh.positions);
        for (const MorphTarget& target : mesh.targets)
            add_reach_of_mesh(reach, instance.node, mesh, target.positions);
    }
    return reach;
}

void add_transformed_box(Box& whole, const Box& part, const Mat4& transform) {
    const LaneBox moved = LaneBox(part).transformed(lanes_of(transform));
    whole.add(xyz_of(moved.centre - moved.half));
    whole.add(xyz_of(moved.centre + moved.half));
}

float distance_over(const Box& box, const Mat4& a, const Mat4& b) {
    return LaneBox(box).furthest_under(lanes_of(a) - lanes_of(b));
}

Drift measure_drift(const Scene& scene, const Clip& a, const Clip& b) {
    return measure_drift(scene, reach_of_nodes(scene), a, b);
}

Drift measure_drift(const Scene& scene, std::span<const Box> reach, const Clip& a, const Clip& b) {
    const std::vector<double> ticks = ticks_to_test(a, b);
    // Every other tick lies between keys.
    if (is_too_sparse_to_pose(scene.nodes.size(), ticks.size() / 2, key_count(a) + key_count(b)))
        return drift_node_by_node(scene, reach, a, b);
    return drift_at_ticks(scene, reach, a, b, ticks);
}

void DriftReporter::report(Index clip, const Clip& before) {
    const Clip& after = scene_.clips[clip];
    if (!after.morph_tracks.empty() && after.morph_tracks != before.morph_tracks)
        diagnostics_.note(
            "drift", {},
            fmt::format("in {}, the vertex animation was resampled", clip_label(scene_, clip)),
            "'rigmill diff' measures how far that moved it");
    if (after.property_tracks != before.property_tracks)
        diagnostics_.note("drift", {},
                          fmt::format("in {}, moving textures and fields of view were resampled",
                                      clip_label(scene_, clip)));
    Scene bare;
    if (scene_.nodes.empty()) {
        bare.clips = {before, after};
        bare.meshes.resize(scene_.meshes.size());
        add_nodes_for_tracks(bare);
    }
    const Scene& posable = scene_.nodes.empty() ? bare : scene_;
    const Clip& old_clip = scene_.nodes.empty() ? bare.clips[0] : before;
    const Clip& new_clip = scene_.nodes.empty() ? bare.clips[1] : after;
    if (reach_.size() != posable.nodes.size()) reach_ = reach_of_nodes(posable);
    const Drift drift = measure_drift(posable, reach_, old_clip, new_clip);
    if (drift.node == no_index ||
        drift.distance <= rounding_noise(posable, reach_, old_clip, drift.seconds))
        return;
    diagnostics_.note("drift", {},
                      fmt::format("in {}, the model moved by at most {:.3g}: at '{}', {:.3f} s",
                                  clip_label(scene_, clip), drift.distance,
                                  to_utf8(posable.nodes[drift.node].name, scene_.source.codepage),
                                  drift.seconds));
}

}  // namespace rigmill
