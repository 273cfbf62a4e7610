#include "lib/anim/node_by_node.h"

#include <algorithm>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "lib/anim/sample.h"
#include "lib/anim/track_nodes.h"
#include "lib/scene/measures.h"

namespace rigmill {
namespace {

/// The most that a node's transforms enlarge a distance, and the furthest they put its origin.
/// A blend of two transforms goes beyond neither.
struct TransformExtremes {
    float stretch = 0;
    float offset = 0;

    void add(const Mat4& local) {
        stretch = std::max(stretch, greatest_stretch(Mat3(local)));
        offset = std::max(offset, glm::length(Vec3(local[3])));
    }
};

std::vector<TransformExtremes> extremes_of_nodes(const Scene& scene,
                                                 std::span<const Clip* const> clips) {
    std::vector<TransformExtremes> extremes(scene.nodes.size());
    for (const Clip* clip : clips) {
        const std::vector<const Track*> tracks = tracks_by_node(scene, *clip);
        for (std::size_t node = 0; node < tracks.size(); ++node) {
            const Transform& rest = scene.nodes[node].rest;
            const std::vector<double> ticks =
                tracks[node] ? key_ticks(*tracks[node]) : std::vector<double>();
            if (ticks.empty()) extremes[node].add(to_matrix(rest));
            for (const double tick : ticks)
                extremes[node].add(sample_matrix(*tracks[node], rest, tick));
        }
    }
    return extremes;
}

}  // namespace

bool is_too_sparse_to_pose(std::size_t nodes, std::size_t ticks, std::size_t keys) {
    constexpr double quickly_posed = 500'000;
    constexpr double most_poses_for_each = 64;
    const double poses = static_cast<double>(nodes) * static_cast<double>(ticks);
    return poses > std::max(quickly_posed, most_poses_for_each * static_cast<double>(nodes + keys));
}

std::vector<Leverage> leverage_of_nodes(const Scene& scene, std::span<const Box> reach,
                                        std::span<const Clip* const> clips) {
    const std::vector<TransformExtremes> extremes = extremes_of_nodes(scene, clips);
    std::vector<Leverage> leverage(scene.nodes.size());
    // Descendants count as a ball, since a box would grow with each node that turns it.
    std::vector<float> radius_below(scene.nodes.size());
    for (Index node = count_of(scene.nodes); node-- > 0;) {
        const Box& own = reach[node];
        leverage[node].reach = own;
        leverage[node].reach.add(Vec3(radius_below[node]));
        leverage[node].reach.add(Vec3(-radius_below[node]));
        const Index parent = scene.nodes[node].parent;
        if (parent == no_index) continue;
        const float radius =
            std::max(radius_below[node], glm::length(glm::abs(own.centre()) + own.extent() * 0.5f));
        radius_below[parent] =
            std::max(radius_below[parent], extremes[node].offset + extremes[node].stretch * radius);
    }
    for (std::size_t node = 0; node < leverage.size(); ++node)
        if (const Index parent = scene.nodes[node].parent; parent != no_index)
            leverage[node].magnification =
                leverage[parent].magnification * extremes[parent].stretch;
    return leverage;
}

Scene lone_node(const Scene& scene, Index node) {
    return {.nodes = {{.rest = scene.nodes[node].rest}}};
}

Clip lone_track(const Track* track, double ticks_per_second) {
    Clip clip{.ticks_per_second = ticks_per_second};
    if (track) clip.tracks.emplace_back(*track).node = 0;
    return clip;
}

}  // namespace rigmill
