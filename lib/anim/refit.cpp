#include "lib/anim/refit.h"

#include <algorithm>
#include <cmath>

#include "lib/anim/sample.h"
#include "lib/anim/track_nodes.h"
#include "lib/scene/decompose.h"

namespace rigmill {
namespace {

// A node's new world matrix is its old one times `to`, and `from` undoes that.
struct Correction {
    Mat4 to{1};
    Mat4 from{1};
};

Correction correction_for(const Mat4& world, NodeFit fit) {
    if (fit == NodeFit::components) return {};
    if (fit == NodeFit::unmirrored) {
        const Mat4 flip = to_matrix(Srt{.scale = {mirrors(world) ? -1 : 1, 1, 1}});
        return {flip, flip};
    }
    const Decomposition parts = decompose(world);
    const Mat4 stretch = recompose({.srt = {.scale = parts.srt.scale}, .shear = parts.shear});
    return {inverse_or_identity(stretch), stretch};
}

// Turns a node's old transforms into its new ones.
struct Refitter {
    Mat4 before;
    Mat4 after;
    NodeFit fit;

    bool changes_nothing() const {
        return fit != NodeFit::rigid && before == Mat4(1) && after == Mat4(1);
    }

    Srt operator()(const Mat4& local, const Srt& previous) const {
        Srt srt = decompose(before * local * after, previous).srt;
        if (fit == NodeFit::rigid) srt.scale = Vec3(1);
        return srt;
    }
};

Track refitted_track(const Track& track, const Transform& rest, const Refitter& refit,
                     const Srt& new_rest) {
    if (track.matrix.empty() && refit.changes_nothing() && std::holds_alternative<Srt>(rest))
        return track;

    Track result{.node_name = track.node_name, .node = track.node};
    // A channel keeps its own ticks. One without keys gets one, as the rest may have changed.
    const auto convert = [&](const auto& keys, auto& new_keys, auto component) {
        Srt srt = new_rest;
        const auto add = [&](double tick) {
            srt = refit(sample_matrix(track, rest, tick), srt);
            new_keys.push_back({tick, srt.*component});
        };
        for (const auto& key : keys) add(key.tick);
        for (const Key<Mat4>& key : track.matrix) add(key.tick);
        if (new_keys.empty()) add(0);
    };
    if (refit.fit != NodeFit::rigid) convert(track.scale, result.scale, &Srt::scale);
    convert(track.rotation, result.rotation, &Srt::rotation);
    convert(track.translation, result.translation, &Srt::translation);
    return result;
}

template <class T>
Channel<T> at_whole_ticks(const Channel<T>& keys) {
    Channel<T> moved;
    for (const Key<T>& key : keys)
        for (const double tick : {std::floor(key.tick), std::ceil(key.tick)})
            if (moved.empty() || tick > moved.back().tick)
                moved.push_back({tick, sample(keys, tick)});
    return moved;
}

}  // namespace

Scene refit_nodes(const Scene& scene, const Clip& clip, const Pose& bind, NodeFit fit) {
    const std::vector<const Track*> tracks = tracks_by_node(scene, clip);

    Scene result;
    Clip& new_clip = result.clips.emplace_back(Clip{.ticks_per_second = clip.ticks_per_second});
    std::vector<Correction> corrections;
    for (Index i = 0; i < count_of(scene.nodes); ++i) {
        const Node& node = scene.nodes[i];
        corrections.push_back(correction_for(bind.world[i], fit));
        const Refitter refit{node.parent == no_index ? Mat4(1) : corrections[node.parent].from,
                             corrections[i].to, fit};
        const bool bound_at_rest = bind.local[i] == to_matrix(node.rest);
        const Srt rest =
            bound_at_rest && refit.changes_nothing() ? to_srt(node.rest) : refit(bind.local[i], {});
        result.nodes.push_back({node.name, node.parent, rest, {}, node.origin});

        const Track still{.node_name = node.name, .node = i};
        if (tracks[i] || !bound_at_rest)
            new_clip.tracks.push_back(
                refitted_track(tracks[i] ? *tracks[i] : still, node.rest, refit, rest));
    }
    return result;
}

void move_keys_to_whole_ticks(Clip& clip) {
    for_each_channel(clip, [](auto& keys) { keys = at_whole_ticks(keys); });
}

Drift worst_drift(const Scene& scene, const Clip& clip, const Pose& bind, const Scene& refitted) {
    const std::vector<double> ticks = key_ticks(clip);
    if (ticks.empty()) return {};
    const std::vector<Box> reach = reach_of_nodes(scene);
    std::vector<Mat4> old_to_new = rest_pose(refitted).world;  // Between the spaces of each node.
    for (std::size_t i = 0; i < old_to_new.size(); ++i) {
        Mat4& m = old_to_new[i];
        m = m == bind.world[i] ? Mat4(1) : inverse_or_identity(m) * bind.world[i];
    }

    constexpr std::size_t most_node_poses = 200'000;
    const std::size_t step = 1 + ticks.size() * scene.nodes.size() / most_node_poses;
    Drift worst;
    for (std::size_t t = 0; t < ticks.size(); t += step) {
        const Pose old_pose = pose_at(scene, clip, ticks[t]);
        const Pose new_pose = pose_at(refitted, refitted.clips.front(), ticks[t]);
        for (Index i = 0; i < count_of(reach); ++i) {
            const float distance =
                distance_over(reach[i], old_pose.world[i], new_pose.world[i] * old_to_new[i]);
            if (distance > worst.distance) worst = {distance, i, ticks[t] / clip.ticks_per_second};
        }
    }
    return worst;
}

}  // namespace rigmill
