#include "lib/cuts/markers.h"

#include <algorithm>
#include <cmath>

#include "lib/anim/deform.h"
#include "lib/mesh/remap.h"

namespace rigmill::cuts {
namespace {

constexpr std::size_t most_markers = 128;

/// For each mesh, whether each position is somewhere else at one of a few of the ticks.
std::vector<std::vector<bool>> moving_positions(const Scene& scene, const Clip& clip,
                                                std::span<const double> ticks) {
    constexpr std::size_t probes = 11;
    std::vector<std::vector<bool>> moves(scene.meshes.size());
    const Pose start = pose_at(scene, clip, ticks.front());
    std::vector<Pose> poses;
    poses.reserve(probes);
    for (std::size_t i = 1; i <= probes; ++i)
        poses.push_back(pose_at(scene, clip, ticks[(ticks.size() - 1) * i / probes]));

    for (const MeshInstance instance : mesh_instances(scene)) {
        const std::vector<Vec3> from = posed_positions(scene, instance, start);
        moves[instance.mesh].resize(from.size());
        for (const Pose& pose : poses) {
            const std::vector<Vec3> to = posed_positions(scene, instance, pose);
            for (std::size_t v = 0; v < from.size(); ++v)
                if (from[v] != to[v]) moves[instance.mesh][v] = true;
        }
    }
    return moves;
}

/// Only what it takes to pose those positions.
Mesh mesh_of_positions(const Mesh& mesh, const std::vector<Index>& picks) {
    const auto no_values = [](const std::vector<Index>& /*old*/, std::vector<Index>& /*now*/) {
        return std::vector<Index>();
    };
    Mesh few;
    VertexRemapper(mesh).remap(few, picks, no_values);
    std::erase_if(few.bones, [](const Bone& bone) { return bone.vertices.empty(); });
    return few;
}

/// Gives each animated node a mesh of two points, which show its place and its aim.
void mark_joints(Scene& marked, const Scene& scene, const Clip& clip) {
    const float size = model_size(scene);
    const float arm = size > 0 ? size / 10 : 1;
    const Index mesh = append(marked.meshes, Mesh{.positions = {{arm, 0, 0}, {0, arm, 0}}});
    for (Node& node : marked.nodes) node.meshes.clear();
    for (const Track& track : clip.tracks)
        if (track.node != no_index) marked.nodes[track.node].meshes = {mesh};
}

/// The same nodes, with meshes that have nothing but the markers.
Scene scene_of_markers(const Scene& scene, const Clip& clip, std::span<const double> ticks) {
    const std::vector<std::vector<bool>> moves = moving_positions(scene, clip, ticks);
    std::size_t moving = 0;
    for (const MeshInstance instance : mesh_instances(scene))
        moving += static_cast<std::size_t>(std::ranges::count(moves[instance.mesh], true));

    Scene marked{.nodes = scene.nodes};
    const std::size_t stride = 1 + moving / most_markers;
    std::size_t seen = 0;
    for (std::size_t m = 0; m < moves.size(); ++m) {
        std::vector<Index> picks;
        for (Index v = 0; v < moves[m].size(); ++v)
            if (moves[m][v] && seen++ % stride == 0) picks.push_back(v);
        marked.meshes.push_back(mesh_of_positions(scene.meshes[m], picks));
    }
    if (moving == 0) mark_joints(marked, scene, clip);
    return marked;
}

}  // namespace

std::vector<Markers> follow_markers(const Scene& scene, const Clip& clip,
                                    std::span<const double> ticks, const Limits& limits) {
    const Scene marked = scene_of_markers(scene, clip, ticks);
    const std::vector<MeshInstance> instances = mesh_instances(marked);
    const auto frames = static_cast<double>(ticks.size());
    std::vector<Markers> poses(ticks.size());
    double size = 0;
    for (std::size_t i = 0; i < ticks.size(); ++i) {
        const Pose pose = pose_at(marked, clip, ticks[i]);
        Box box;
        for (const MeshInstance instance : instances)
            for (const Vec3& marker : posed_positions(marked, instance, pose))
                box.add(poses[i].emplace_back(marker));
        size += box.diagonal() / frames;
        if (i == 0)
            limits.check_elements(3 * frames * count_of(poses[i]), "numbers in a timeline's poses");
    }
    const auto unit = static_cast<float>(size > 0 ? size : 1);
    for (Markers& pose : poses)
        for (Vec3& marker : pose) marker /= unit;
    return poses;
}

float distance_between(const Markers& a, const Markers& b) {
    float sum = 0;
    const Vec3* other = b.data();
    for (const Vec3 *one = a.data(), *end = one + a.size(); one != end; ++one, ++other) {
        const float x = one->x - other->x, y = one->y - other->y, z = one->z - other->z;
        sum += x * x + y * y + z * z;
    }
    return std::sqrt(sum / static_cast<float>(a.size()));
}

float distance_in_place(const Markers& a, const Markers& b) {
    Vec3 travel(0);
    for (std::size_t i = 0; i < a.size(); ++i) travel += b[i] - a[i];
    Markers moved = a;
    for (Vec3& marker : moved) marker += travel / static_cast<float>(a.size());
    return distance_between(moved, b);
}

}  // namespace rigmill::cuts
