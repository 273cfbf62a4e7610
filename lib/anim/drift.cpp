#include "lib/anim/drift.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/anim/pose.h"
#include "lib/anim/track_nodes.h"
#include "lib/core/encoding.h"
#include "lib/core/parallel.h"

namespace rigmill {
namespace {

void add_reach_of_mesh(std::vector<Box>& reach, Index node, const Mesh& mesh,
                       const std::vector<Vec3>& positions) {
    std::vector<bool> is_skinned(positions.size());
    for (const Bone& bone : mesh.bones) {
        if (bone.node == no_index) continue;
        for (std::size_t i = 0; i < bone.vertices.size(); ++i) {
            if (bone.weights[i] <= 0) continue;
            reach[bone.node].add(transform_point(bone.inverse_bind, positions[bone.vertices[i]]));
            is_skinned[bone.vertices[i]] = true;
        }
    }
    for (std::size_t i = 0; i < positions.size(); ++i)
        if (!is_skinned[i]) reach[node].add(positions[i]);
}

std::vector<double> ticks_to_test(const Clip& a, const Clip& b) {
    std::vector<double> ticks = key_ticks(a);
    const std::vector<double> others = key_ticks(b);
    ticks.insert(ticks.end(), others.begin(), others.end());
    std::ranges::sort(ticks);
    ticks.erase(std::unique(ticks.begin(), ticks.end()), ticks.end());
    for (std::size_t i = 1, keys = ticks.size(); i < keys; ++i)
        ticks.push_back((ticks[i - 1] + ticks[i]) / 2);
    return ticks;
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

float distance_over(const Box& box, const Mat4& a, const Mat4& b) {
    const Mat4 difference = a - b;
    const Vec3 half = box.extent() * 0.5f;
    const Vec3 centre = transform_point(difference, box.centre());
    const Vec3 x = Vec3(difference[0]) * half.x;
    const Vec3 y = Vec3(difference[1]) * half.y;
    const Vec3 z = Vec3(difference[2]) * half.z;
    float square = 0;
    for (const Vec3& diagonal : {x + y + z, x + y - z, x - y + z, x - y - z})
        square = std::max(square,
                          glm::dot(diagonal, diagonal) + 2 * std::abs(glm::dot(diagonal, centre)));
    return std::sqrt(square + glm::dot(centre, centre));
}

Drift measure_drift(const Scene& scene, const Clip& a, const Clip& b) {
    const std::vector<Box> reach = reach_of_nodes(scene);
    const std::vector<double> ticks = ticks_to_test(a, b);
    std::vector<Drift> drifts(ticks.size());
    parallel_for(ticks.size(), [&](std::size_t i) {
        const Pose first = pose_at(scene, a, ticks[i]);
        const Pose second = pose_at(scene, b, ticks[i]);
        for (Index node = 0; node < count_of(reach); ++node) {
            const float distance =
                distance_over(reach[node], first.world[node], second.world[node]);
            if (distance > drifts[i].distance)
                drifts[i] = {distance, node, ticks[i] / a.ticks_per_second};
        }
    });
    return drifts.empty() ? Drift{} : *std::ranges::max_element(drifts, {}, &Drift::distance);
}

void report_drift(const Scene& scene, Index clip, const Clip& before, Diagnostics& diagnostics) {
    const Clip& after = scene.clips[clip];
    if (!after.morph_tracks.empty() && after.morph_tracks != before.morph_tracks)
        diagnostics.note(
            "drift", {},
            fmt::format("in {}, the vertex animation was resampled", clip_label(scene, clip)),
            "'rigmill diff' measures how far that moved it");
    Scene bare;
    if (scene.nodes.empty()) {
        bare.clips = {before, after};
        bare.meshes.resize(scene.meshes.size());
        add_nodes_for_tracks(bare);
    }
    const Scene& posable = scene.nodes.empty() ? bare : scene;
    const Drift drift = scene.nodes.empty() ? measure_drift(bare, bare.clips[0], bare.clips[1])
                                            : measure_drift(scene, before, after);
    if (drift.node == no_index) return;
    diagnostics.note(
        "drift", {},
        fmt::format("in {}, the model moved by at most {:.3g}: at '{}', {:.3f} s",
                    clip_label(scene, clip), drift.distance,
                    to_utf8(posable.nodes[drift.node].name, scene.source.codepage), drift.seconds));
}

}  // namespace rigmill
