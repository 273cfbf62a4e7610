#include "lib/physics/body_capsules.h"

#include "lib/physics/flesh.h"

namespace rigmill::physics {

std::vector<Collider> body_capsules(const Scene& scene, Index left_out) {
    constexpr double least_share_of_area = 0.015;
    constexpr double least_share_of_size = 0.005;
    const Pose rest = rest_pose(scene);
    std::vector<Flesh> skin = flesh_in(scene, rest, left_out).skin;
    double area = 0;
    for (const Flesh& flesh : skin) area += flesh.area;

    std::vector<Collider> colliders;
    for (Index node = count_of(scene.nodes); node-- > 0;) {
        if (!(skin[node].area > 0)) continue;
        const Index parent = scene.nodes[node].parent;
        if (skin[node].area < least_share_of_area * area && parent != no_index) {
            skin[parent].add(skin[node]);
            continue;
        }
        const Mat4 into_node = inverse_or_identity(rest.world[node]);
        const Block block = block_of(skin[node], least_share_of_size * std::sqrt(area));
        for (const Shape& capsule : capsules_in(block))
            colliders.push_back(
                {.kind = Collider::Kind::capsule,
                 .a = transform_point(into_node, capsule.a),
                 .b = transform_point(into_node, capsule.b),
                 .radius = static_cast<float>(capsule.radius / largest_scale(rest.world[node])),
                 .node_index = node});
    }
    return colliders;
}

}  // namespace rigmill::physics
