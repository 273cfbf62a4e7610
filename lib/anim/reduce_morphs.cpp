#include "lib/anim/reduce_morphs.h"

#include <algorithm>
#include <cmath>

#include "lib/anim/playhead.h"
#include "lib/anim/sample.h"
#include "lib/anim/thin_channel.h"
#include "lib/scene/measures.h"
#include "lib/scene/sole_target.h"

namespace rigmill {
namespace {

/// The most that a mesh is ever enlarged on its way into the world, and a node that draws it.
struct Enlargement {
    float factor = 0;
    Index node = no_index;
};

std::vector<Enlargement> enlargement_of_meshes(const Scene& scene, const Clip& clip) {
    const std::vector<MeshInstance> instances = mesh_instances(scene);
    std::vector<Enlargement> most(scene.meshes.size());
    Playhead playhead(scene, clip);
    const auto look_at = [&](double tick) {
        const std::vector<Mat4>& world = playhead.world_at(tick);
        for (const MeshInstance instance : instances) {
            const Mesh& mesh = scene.meshes[instance.mesh];
            if (mesh.targets.empty()) continue;
            float factor = greatest_stretch(Mat3(world[instance.node]));
            for (const Bone& bone : mesh.bones)
                if (bone.node != no_index)
                    factor = std::max(factor,
                                      greatest_stretch(Mat3(world[bone.node] * bone.inverse_bind)));
            if (factor > most[instance.mesh].factor) most[instance.mesh] = {factor, instance.node};
        }
    };
    double previous = 0;
    for (const double tick : key_ticks(clip)) {
        look_at((previous + tick) / 2);
        look_at(previous = tick);
    }
    return most;
}

float distance_between_shapes(const Mesh& mesh, const MorphWeights& a, const MorphWeights& b) {
    if (a == b) return 0;
    // Only the difference of the weights moves anything. Half of it is a blend with one negated.
    MorphWeights negated = b;
    for (MorphWeight& morph : negated) morph.weight = -morph.weight;
    const MorphWeights half = blend(a, negated, 0.5f);
    float square = 0;
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        Vec3 shift(0);
        for (const MorphWeight& morph : half)
            shift += (mesh.targets[morph.target].positions[i] - mesh.positions[i]) * morph.weight;
        square = std::max(square, glm::dot(shift, shift));
    }
    return 2 * std::sqrt(square);
}

/// Shapes blend linearly, so the error is greatest at one of the original keys.
void thin_weights(Channel<MorphWeights>& keys, const Mesh& mesh, float limit) {
    thin_channel(keys, [&](const Key<MorphWeights>& from, const Key<MorphWeights>* to) {
        const Key<MorphWeights>* const end = to ? to : keys.data() + keys.size();
        return std::all_of(&from + 1, end, [&](const Key<MorphWeights>& key) {
            const MorphWeights value =
                to ? blend(from.value, to->value,
                           static_cast<float>((key.tick - from.tick) / (to->tick - from.tick)))
                   : from.value;
            return distance_between_shapes(mesh, value, key.value) <= limit;
        });
    });
}

struct TargetUse {
    std::vector<bool> is_shown;
    bool are_frames = true;  ///< Every key shows one target, in full.
};

TargetUse use_of_targets(const Scene& scene, Index mesh, std::span<const Clip> clips) {
    TargetUse use{std::vector<bool>(scene.meshes[mesh].targets.size())};
    for (const Clip& clip : clips) {
        for (const MorphTrack& track : clip.morph_tracks) {
            if (track.mesh != mesh) continue;
            for (const Key<MorphWeights>& key : track.weights) {
                use.are_frames &= key.value.empty() || is_vertex_frame(key);
                for (const MorphWeight& morph : key.value) use.is_shown[morph.target] = true;
            }
        }
    }
    return use;
}

void renumber_targets(Clip& clip, Index mesh, const std::vector<Index>& new_index) {
    for (MorphTrack& track : clip.morph_tracks)
        if (track.mesh == mesh)
            for (Key<MorphWeights>& key : track.weights)
                for (MorphWeight& morph : key.value) morph.target = new_index[morph.target];
}

}  // namespace

bool has_gliding_morphs(const Clip& clip) {
    return std::ranges::any_of(clip.morph_tracks, [](const MorphTrack& track) {
        return !track.stepped && track.weights.size() > 2;
    });
}

Drift reduce_morphs(const Scene& scene, Clip& clip, float tolerance) {
    if (clip.morph_tracks.empty()) return {};
    const std::vector<Enlargement> enlargements = enlargement_of_meshes(scene, clip);
    Drift worst;
    for (MorphTrack& track : clip.morph_tracks) {
        const Enlargement& enlarged = enlargements[track.mesh];
        if (track.stepped || enlarged.node == no_index) continue;
        const Mesh& mesh = scene.meshes[track.mesh];
        const Channel<MorphWeights> original = track.weights;
        thin_weights(track.weights, mesh, tolerance / enlarged.factor);
        for (const Key<MorphWeights>& key : original) {
            const float distance =
                enlarged.factor *
                distance_between_shapes(mesh, sample(track.weights, key.tick), key.value);
            if (distance > worst.distance)
                worst = {distance, enlarged.node, key.tick / clip.ticks_per_second};
        }
    }
    return worst;
}

std::size_t drop_unused_frames(Scene& scene, std::span<const Clip> before) {
    std::size_t dropped = 0;
    for (Index mesh = 0; mesh < count_of(scene.meshes); ++mesh) {
        const TargetUse then = use_of_targets(scene, mesh, before);
        const TargetUse now = use_of_targets(scene, mesh, scene.clips);
        if (!then.are_frames || then.is_shown == now.is_shown) continue;
        std::vector<MorphTarget>& targets = scene.meshes[mesh].targets;
        std::vector<MorphTarget> kept;
        std::vector<Index> new_index(targets.size(), no_index);
        for (std::size_t i = 0; i < targets.size(); ++i)
            if (now.is_shown[i] || !then.is_shown[i])
                new_index[i] = append(kept, std::move(targets[i]));
        dropped += targets.size() - kept.size();
        targets = std::move(kept);
        for (Clip& clip : scene.clips) renumber_targets(clip, mesh, new_index);
    }
    return dropped;
}

}  // namespace rigmill
