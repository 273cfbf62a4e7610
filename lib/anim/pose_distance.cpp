#include "lib/anim/pose_distance.h"

#include <algorithm>

#include "lib/anim/deform.h"

namespace rigmill {

float largest_vertex_move(const Scene& scene, const Pose& from, const Pose& to) {
    float largest = 0;
    for (const MeshInstance instance : mesh_instances(scene)) {
        const std::vector<Vec3> before = posed_positions(scene, instance, from);
        const std::vector<Vec3> after = posed_positions(scene, instance, to);
        for (std::size_t i = 0; i < before.size(); ++i)
            largest = std::max(largest, glm::distance(before[i], after[i]));
    }
    return largest;
}

float largest_move(const Scene& scene, const Pose& from, const Pose& to) {
    float largest = largest_vertex_move(scene, from, to);
    for (std::size_t node = 0; node < scene.nodes.size(); ++node)
        largest = std::max(largest, glm::distance(from.world[node][3], to.world[node][3]));
    return largest;
}

}  // namespace rigmill
