#include "lib/anim/deform.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include "lib/scene/faces.h"

namespace rigmill {
namespace {

std::vector<Vec3> morphed_values(const std::vector<Vec3>& base, const Mesh& mesh,
                                 std::vector<Vec3> MorphTarget::*member,
                                 const MorphWeights& weights) {
    if (weights.size() == 1 && weights[0].weight == 1) {  // A vertex frame comes out exactly.
        const std::vector<Vec3>& frame = mesh.targets[weights[0].target].*member;
        return frame.empty() ? base : frame;
    }
    std::vector<Vec3> values = base;
    for (const MorphWeight& morph : weights) {
        const std::vector<Vec3>& target = mesh.targets[morph.target].*member;
        for (std::size_t i = 0; i < target.size(); ++i)
            values[i] += (target[i] - base[i]) * morph.weight;
    }
    return values;
}

// For each position, the weighted mean over its bones of `value(prepare(bone's matrix), position)`.
// A position that no bone moves takes the matrix of the mesh's node instead.
template <class T, class Prepare, class Value>
std::vector<T> mean_over_bones(const Mesh& mesh, const Mat4& node_world, const Pose& pose,
                               Prepare prepare, Value value) {
    std::vector<T> sums(mesh.positions.size(), T(0));
    std::vector<float> totals(mesh.positions.size());
    for (const Bone& bone : mesh.bones) {
        if (bone.node == no_index) continue;
        const auto matrix = prepare(pose.world[bone.node] * bone.inverse_bind);
        for (std::size_t i = 0; i < bone.vertices.size(); ++i) {
            if (bone.weights[i] <= 0) continue;
            sums[bone.vertices[i]] += value(matrix, bone.vertices[i]) * bone.weights[i];
            totals[bone.vertices[i]] += bone.weights[i];
        }
    }
    const auto unskinned = prepare(node_world);
    for (Index v = 0; v < count_of(sums); ++v)
        sums[v] = totals[v] > 0 ? sums[v] / totals[v] : value(unskinned, v);
    return sums;
}

// For each position, the matrix that places it.
std::vector<Mat4> vertex_matrices(const Mesh& mesh, const Mat4& node_world, const Pose& pose) {
    return mean_over_bones<Mat4>(mesh, node_world, pose, std::identity(),
                                 [](const Mat4& m, Index) { return m; });
}

void pose_tangents(Mesh& posed, const Mesh& mesh, const Mat4& node_world, const Pose& pose) {
    if (mesh.vertex_data.empty()) return;
    const std::vector<Mat4> matrices = vertex_matrices(mesh, node_world, pose);
    posed.vertex_data = mesh.vertex_data;
    for (VertexData& data : posed.vertex_data) {
        if (!data.is_direction()) continue;
        for (std::size_t i = 0; i < matrices.size(); ++i) {
            float* v = &data.values[i * data.width];
            const Vec3 turned = unit_or(Mat3(matrices[i]) * Vec3(v[0], v[1], v[2]), Vec3(0));
            for (int axis = 0; axis < 3; ++axis) v[axis] = turned[axis];
            if (data.width == 4 && mirrors(matrices[i])) v[3] = -v[3];
        }
    }
}

}  // namespace

MorphTarget morphed(const Mesh& mesh, const MorphWeights& weights) {
    return {.positions = morphed_values(mesh.positions, mesh, &MorphTarget::positions, weights),
            .normals = morphed_values(mesh.normals.values, mesh, &MorphTarget::normals, weights)};
}

[[gnu::flatten]] std::vector<Vec3> posed_positions(const Scene& scene, MeshInstance instance,
                                                   const Pose& pose) {
    const Mesh& mesh = scene.meshes[instance.mesh];
    const Mat4& world = pose.world[instance.node];
    std::vector<Vec3> shape =
        morphed_values(mesh.positions, mesh, &MorphTarget::positions, pose.morphs[instance.mesh]);
    if (!mesh.bones.empty()) {
        // With four numbers, each sum is one vector instruction.
        const auto place = [&](const Mat4& m, Index vertex) {
            const Vec3 p = shape[vertex];
            return m[0] * p.x + m[1] * p.y + m[2] * p.z + m[3];
        };
        const std::vector<Vec4> placed =
            mean_over_bones<Vec4>(mesh, world, pose, std::identity(), place);
        std::ranges::transform(placed, shape.begin(), [](const Vec4& p) { return Vec3(p); });
        return shape;
    }
    if (world != Mat4(1))
        for (Vec3& position : shape) position = transform_point(world, position);
    return shape;
}

Attribute<Vec3> posed_normals(const Scene& scene, MeshInstance instance, const Pose& pose) {
    const Mesh& mesh = scene.meshes[instance.mesh];
    const Mat4& world = pose.world[instance.node];
    Attribute<Vec3> normals{morphed_values(mesh.normals.values, mesh, &MorphTarget::normals,
                                           pose.morphs[instance.mesh]),
                            mesh.normals.indices};
    const auto turned = [](const Mat3& m, const Vec3& normal) {
        return unit_or(m * normal, normal);
    };
    if (mesh.bones.empty() || normals.empty()) {
        const Mat3 matrix = normal_matrix(world);
        for (Vec3& normal : normals.values) normal = turned(matrix, normal);
        return normals;
    }

    const std::vector<Mat3> matrices = mean_over_bones<Mat3>(
        mesh, world, pose, normal_matrix, [](const Mat3& m, Index) { return m; });
    if (normals.indices.empty()) {
        for (std::size_t v = 0; v < matrices.size(); ++v)
            normals.values[v] = turned(matrices[v], normals.values[v]);
        return normals;
    }
    Attribute<Vec3> per_corner;
    for (std::size_t c = 0; c < mesh.corners.size(); ++c) {
        const Vec3 normal = turned(matrices[mesh.corners[c]], mesh.value_at(normals, c));
        per_corner.indices.push_back(append(per_corner.values, normal));
    }
    return per_corner;
}

bool is_mirrored(const Scene& scene, MeshInstance instance, const Pose& pose) {
    double vote = 0;
    for (const Bone& bone : scene.meshes[instance.mesh].bones) {
        if (bone.node == no_index) continue;
        const double weight = std::accumulate(bone.weights.begin(), bone.weights.end(), 0.0);
        vote += mirrors(pose.world[bone.node] * bone.inverse_bind) ? weight : -weight;
    }
    return vote == 0 ? mirrors(pose.world[instance.node]) : vote > 0;
}

Mesh posed_mesh(const Scene& scene, MeshInstance instance, const Pose& pose) {
    const Mesh& mesh = scene.meshes[instance.mesh];
    Mesh posed{.name = mesh.name,
               .positions = posed_positions(scene, instance, pose),
               .corners = mesh.corners,
               .face_sizes = mesh.face_sizes,
               .face_materials = mesh.face_materials,
               .smoothing_groups = mesh.smoothing_groups,
               .normals = posed_normals(scene, instance, pose),
               .uv_sets = mesh.uv_sets,
               .colours = mesh.colours,
               .origin = mesh.origin};
    pose_tangents(posed, mesh, pose.world[instance.node], pose);
    if (is_mirrored(scene, instance, pose)) reverse_winding(posed);
    return posed;
}

Box bounds_of(const Scene& scene, const Pose& pose) {
    Box box;
    for (const MeshInstance instance : mesh_instances(scene))
        for (const Vec3& position : posed_positions(scene, instance, pose)) box.add(position);
    return box;
}

float model_size(const Scene& scene) {
    const Pose pose = rest_pose(scene);
    Box box = bounds_of(scene, pose);
    if (box.empty())
        for (const Mat4& world : pose.world) box.add(Vec3(world[3]));
    return box.diagonal();
}

}  // namespace rigmill
