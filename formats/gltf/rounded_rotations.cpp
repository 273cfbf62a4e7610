#include "formats/gltf/rounded_rotations.h"

#include <algorithm>

#include <fmt/core.h>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "lib/anim/drift.h"

namespace rigmill::gltf {
namespace {

Channel<Vec3> vector_keys(const Curve& curve) {
    Channel<Vec3> keys(curve.values.size() / 3);
    for (std::size_t i = 0; i < keys.size(); ++i) {
        const float* v = &curve.values[3 * i];
        keys[i] = {curve.seconds[i], {v[0], v[1], v[2]}};
    }
    return keys;
}

Channel<Quat> rotation_keys(const Curve& curve, Storage storage) {
    Channel<Quat> keys(curve.values.size() / 4);
    for (std::size_t i = 0; i < keys.size(); ++i) {
        const auto at = [&](std::size_t n) { return rounded(curve.values[4 * i + n], storage); };
        keys[i] = {curve.seconds[i], unit(Quat(at(3), at(0), at(1), at(2)))};
    }
    return keys;
}

// The curves as a player has them, with a tick for a second.
Clip as_played(const std::vector<NodeCurves>& tracks, const Scene& scene,
               const WriteOptions& options) {
    Clip clip{.ticks_per_second = 1};
    clip.tracks.reserve(tracks.size());
    for (const NodeCurves& track : tracks) {
        const Curve& rotation = track[NodePath::rotation];
        clip.tracks.push_back(
            {.node = track.node < scene.nodes.size() ? track.node : no_index,
             .scale = vector_keys(track[NodePath::scale]),
             .rotation = rotation_keys(rotation, storage_of(rotation, NodePath::rotation, options)),
             .translation = vector_keys(track[NodePath::translation])});
    }
    return clip;
}

// In degrees. Quaternions this close are half the angle apart.
float largest_turn(const Clip& a, const Clip& b) {
    float gap = 0;
    for (std::size_t track = 0; track < a.tracks.size(); ++track) {
        const Channel<Quat>& keys = a.tracks[track].rotation;
        for (std::size_t i = 0; i < keys.size(); ++i)
            gap = std::max(gap, glm::length(keys[i].value - b.tracks[track].rotation[i].value));
    }
    return glm::degrees(2 * gap);
}

}  // namespace

Storage storage_of(const Curve& curve, NodePath path, const WriteOptions& options) {
    return options.compact && path == NodePath::rotation && !curve.is_constant ? snorm16
                                                                               : Storage{};
}

void report_rounded_rotations(const WriteJob& job, const ClipCurves& clips) {
    if (!job.options.compact) return;
    const Scene& scene = job.scene;
    const std::vector<Box> reach = reach_of_nodes(scene);
    float degrees = 0;
    Drift worst;
    Index worst_clip = 0;
    for (Index clip = 0; clip < count_of(clips); ++clip) {
        const Clip exact = as_played(clips[clip], scene, {});
        const Clip stored = as_played(clips[clip], scene, job.options);
        const float turn = largest_turn(exact, stored);
        if (turn == 0) continue;
        degrees = std::max(degrees, turn);
        if (const Drift drift = measure_drift(scene, reach, exact, stored);
            drift.distance > worst.distance) {
            worst = drift;
            worst_clip = clip;
        }
    }
    if (degrees == 0) return;
    std::string message =
        fmt::format("rounding changes rotations by up to {:.2g} degrees", degrees);
    if (worst.node != no_index)
        message += fmt::format(
            ", which moves the model by up to {:.2g} units: at '{}', {:.3f} s into clip {}",
            worst.distance, to_utf8(scene.nodes[worst.node].name, scene.source.codepage),
            worst.seconds, clip_label(scene, worst_clip));
    job.diagnostics.note("quantised", {}, std::move(message));
}

}  // namespace rigmill::gltf
