#pragma once

#include <map>
#include <span>
#include <vector>

#include "lib/anim/pose.h"

namespace rigmill::action {

/// How a layer joins the others. The two priorities are each averaged by weight and then blended
/// with each other. An additive layer adds its difference from the rest pose, times its weight.
enum class Priority { low, high, additive };

/// One moment of one clip.
struct Layer {
    const Clip* clip = nullptr;
    double tick = 0;
    double weight = 1;
    Priority priority = Priority::low;
};

/// The nodes' transforms and the meshes' morph weights as the mixer leaves them. They last from one
/// blend to the next: as in a game, what no layer moves stays where it was.
class BlendedPose {
public:
    /// At rest. The scene must outlive it.
    explicit BlendedPose(const Scene& scene);

    /// Weights are normalised for each node, over the layers that move it. A `priority_blend` of 0
    /// is all high priority, and 1 is all low.
    void blend(std::span<const Layer> layers, double priority_blend = 0);

    const Srt& node(Index node) const { return nodes_[node]; }
    const MorphWeights& morphs(Index mesh) const { return morphs_[mesh]; }

    /// Properties are not mixed, as half a flip-book's frame is no picture: the heaviest layer
    /// wins.
    Vec2 property(const AnimatedProperty& property) const;

    Pose pose() const;

private:
    void blend_nodes(std::span<const Layer> layers, float priority_blend);
    void blend_morphs(std::span<const Layer> layers, float priority_blend);
    void pick_properties(std::span<const Layer> layers);
    void add_on_top(const Layer& layer);

    const Scene* scene_;
    std::vector<Srt> rest_;
    std::vector<Srt> base_;  ///< Before the additive layers, which would otherwise pile up.
    std::vector<Srt> nodes_;
    std::vector<MorphWeights> morphs_;
    std::map<AnimatedProperty, Vec2> properties_;
    std::vector<MorphWeights> base_morphs_;  ///< Likewise before the additive layers.
};

}  // namespace rigmill::action
