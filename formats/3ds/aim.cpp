#include "formats/3ds/aim.h"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "lib/anim/sample.h"

namespace rigmill::tds {

Mat4 aimed_axes(const Aim& aim) {
    const Vec3 back = unit_or(aim.position - aim.target, Vec3(0, -1, 0));
    const Vec3 level_right = unit_or(cross(Vec3(0, 0, 1), back), Vec3(1, 0, 0));
    const float roll = glm::radians(aim.roll);
    const Vec3 right = level_right * std::cos(roll) + cross(back, level_right) * std::sin(roll);
    return {Vec4(right, 0), Vec4(cross(back, right), 0), Vec4(back, 0), Vec4(aim.position, 1)};
}

Aim aim_of(const Mat4& axes, float target_distance) {
    Aim aim{.position = Vec3(axes[3])};
    aim.target = aim.position - unit_or(Vec3(axes[2]), Vec3(0, -1, 0)) * target_distance;
    const Mat4 level = aimed_axes(aim);
    aim.roll = glm::degrees(std::atan2(-dot(axes[1], level[0]), dot(axes[1], level[1])));
    return aim;
}

std::vector<Channel<Mat4>> world_at_every_frame(const Scene& scene, const Clip& clip, double last,
                                                std::span<const Index> nodes,
                                                const Limits& limits) {
    std::vector<bool> matters(scene.nodes.size());
    std::vector<Index> chains;  // The nodes and all above them.
    for (const Index start : nodes) {
        for (Index i = start; i != no_index && !matters[i]; i = scene.nodes[i].parent) {
            matters[i] = true;
            chains.push_back(i);
        }
    }
    std::ranges::sort(chains);
    const Track still;
    std::vector<const Track*> tracks(scene.nodes.size(), &still);
    for (const Track& track : clip.tracks) tracks[track.node] = &track;

    constexpr double numbers_in_a_matrix = 16;
    std::vector<Channel<Mat4>> paths(nodes.size());
    if (nodes.empty()) return paths;
    limits.check_elements((last + 1) * (count_of(chains) + count_of(nodes)) * numbers_in_a_matrix,
                          "numbers in the paths of cameras and lights");
    std::vector<Mat4> worlds(scene.nodes.size());
    const auto world_of = [&](Index node) { return node == no_index ? Mat4(1) : worlds[node]; };
    for (std::int64_t frame = 0; static_cast<double>(frame) <= last; ++frame) {
        const auto tick = static_cast<double>(frame);
        for (const Index i : chains) {
            const Node& node = scene.nodes[i];
            worlds[i] = world_of(node.parent) * sample_matrix(*tracks[i], node.rest, tick);
        }
        for (std::size_t i = 0; i < nodes.size(); ++i)
            paths[i].push_back({tick, world_of(nodes[i])});
    }
    return paths;
}

}  // namespace rigmill::tds
