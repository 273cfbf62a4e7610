#include "lib/action/blend.h"

#include <glm/gtc/quaternion.hpp>

#include "lib/anim/sample.h"
#include "lib/scene/properties.h"

namespace rigmill::action {
namespace {

/// Leaves the rotation unnormalised, so that a run of these is a weighted sum of quaternions.
Srt towards(const Srt& a, const Srt& b, float fraction) {
    return {blend(a.scale, b.scale, fraction),
            a.rotation * (1 - fraction) + on_side_of(b.rotation, a.rotation) * fraction,
            blend(a.translation, b.translation, fraction)};
}

MorphWeights towards(const MorphWeights& a, const MorphWeights& b, float fraction) {
    return blend(a, b, fraction);
}

void normalise(Srt& srt) {
    srt.rotation = unit(srt.rotation);
}

void normalise(MorphWeights& /*weights*/) {}

/// The running weighted means of one node or mesh, one for each priority.
template <class T>
class Means {
public:
    void add(const Layer& layer, const T& value) {
        Mean& mean = layer.priority == Priority::high ? high_ : low_;
        const auto share = static_cast<float>(layer.weight / (mean.weight + layer.weight));
        mean.value = mean.weight == 0 ? value : towards(mean.value, value, share);
        mean.weight += layer.weight;
    }

    /// Leaves `result` alone if nothing was added.
    void resolve(T& result, float priority_blend) {
        if (low_.weight == 0 && high_.weight == 0) return;
        normalise(low_.value);
        normalise(high_.value);
        if (low_.weight == 0 || high_.weight == 0)
            result = low_.weight == 0 ? high_.value : low_.value;
        else
            result = towards(high_.value, low_.value, priority_blend);
        normalise(result);
    }

private:
    struct Mean {
        T value{};
        double weight = 0;
    };
    Mean low_;
    Mean high_;
};

bool is_averaged(const Layer& layer) {
    return layer.weight > 0 && layer.priority != Priority::additive;
}

}  // namespace

BlendedPose::BlendedPose(const Scene& scene)
    : scene_(&scene), morphs_(scene.meshes.size()), base_morphs_(morphs_) {
    for (const Node& node : scene.nodes) rest_.push_back(to_srt(node.rest));
    nodes_ = base_ = rest_;
}

void BlendedPose::blend(std::span<const Layer> layers, double priority_blend) {
    blend_nodes(layers, static_cast<float>(priority_blend));
    blend_morphs(layers, static_cast<float>(priority_blend));
    pick_properties(layers);
    nodes_ = base_;
    morphs_ = base_morphs_;
    for (const Layer& layer : layers)
        if (layer.priority == Priority::additive) add_on_top(layer);
}

void BlendedPose::blend_nodes(std::span<const Layer> layers, float priority_blend) {
    std::vector<Means<Srt>> means(base_.size());
    for (const Layer& layer : layers) {
        if (!is_averaged(layer)) continue;
        for (const Track& track : layer.clip->tracks)
            if (track.node != no_index)
                means[track.node].add(layer,
                                      sample_srt(track, rest_of(*scene_, track), layer.tick));
    }
    for (std::size_t i = 0; i < means.size(); ++i) means[i].resolve(base_[i], priority_blend);
}

void BlendedPose::blend_morphs(std::span<const Layer> layers, float priority_blend) {
    std::vector<Means<MorphWeights>> means(morphs_.size());
    for (const Layer& layer : layers) {
        if (!is_averaged(layer)) continue;
        for (const MorphTrack& track : layer.clip->morph_tracks)
            if (!track.weights.empty())
                means[track.mesh].add(layer, sample(track.weights, layer.tick));
    }
    for (std::size_t i = 0; i < means.size(); ++i)
        means[i].resolve(base_morphs_[i], priority_blend);
}

void BlendedPose::pick_properties(std::span<const Layer> layers) {
    std::map<AnimatedProperty, double> heaviest;
    for (const Layer& layer : layers) {
        for (const PropertyTrack& track : layer.clip->property_tracks) {
            if (track.values.empty() || layer.weight <= heaviest[track.property]) continue;
            heaviest[track.property] = layer.weight;
            properties_[track.property] = sample(track.values, layer.tick, track.stepped);
        }
    }
}

Vec2 BlendedPose::property(const AnimatedProperty& property) const {
    const auto found = properties_.find(property);
    return found == properties_.end() ? property_value(*scene_, property) : found->second;
}

void BlendedPose::add_on_top(const Layer& layer) {
    const auto weight = static_cast<float>(layer.weight);
    for (const Track& track : layer.clip->tracks) {
        if (track.node == no_index) continue;
        const Srt& rest = rest_[track.node];
        const Srt keyed = sample_srt(track, rest_of(*scene_, track), layer.tick);
        const Quat turn = glm::conjugate(rest.rotation) * keyed.rotation;

        Srt& result = nodes_[track.node];
        result.scale += (keyed.scale - rest.scale) * weight;
        result.rotation = unit(result.rotation * rigmill::slerp(Srt().rotation, turn, weight));
        result.translation += (keyed.translation - rest.translation) * weight;
    }
    for (const MorphTrack& track : layer.clip->morph_tracks) {
        if (track.weights.empty()) continue;
        // A sum is a weighted mean, times the weights.
        MorphWeights& result = morphs_[track.mesh];
        result = towards(result, sample(track.weights, layer.tick), weight / (1 + weight));
        for (MorphWeight& morph : result) morph.weight *= 1 + weight;
    }
}

Pose BlendedPose::pose() const {
    Pose pose{.morphs = morphs_};
    // A node that has not moved keeps its own matrix, and with it any shear.
    for (std::size_t i = 0; i < nodes_.size(); ++i)
        pose.local.push_back(nodes_[i] == rest_[i] ? to_matrix(scene_->nodes[i].rest)
                                                   : to_matrix(nodes_[i]));
    update_world(*scene_, pose);
    for (const auto& [property, value] : properties_) pose.properties.push_back({property, value});
    return pose;
}

}  // namespace rigmill::action
