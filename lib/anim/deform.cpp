#include "lib/anim/deform.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include "lib/anim/place_vertices.h"
#include "lib/scene/bone_weights.h"
#include "lib/scene/faces.h"
#include "lib/scene/lanes.h"
#include "lib/scene/sole_target.h"

namespace rigmill {
namespace {

std::vector<Vec3> morphed_values(const std::vector<Vec3>& base, const Mesh& mesh,
                                 std::vector<Vec3> MorphTarget::*member,
                                 const MorphWeights& weights) {
    // A vertex frame comes out exactly.
    if (const Index sole = sole_target(weights); sole != no_index) {
        const std::vector<Vec3>& frame = mesh.targets[sole].*member;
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

// The weighted mean of where a position's bones put it. One that no bone moves goes with the node.
void skin_positions(std::span<const Bone> bones, const LaneMatrix& node_world, const Pose& pose,
                    std::span<const Vec3> shape, std::span<Vec3> placed) {
    std::vector<Lanes> sums(shape.size());  // The last lane adds up the weights.
    for (const Bone& bone : bones) {
        if (bone.node == no_index) continue;
        LaneMatrix m = lanes_of(pose.world[bone.node]) * lanes_of(bone.inverse_bind);
        m.x[3] = m.y[3] = m.z[3] = 0;
        m.origin[3] = 1;
        for_each_weight(bone, [&](Index vertex, float weight) {
            sums[vertex] += m.point(shape[vertex]) * weight;
        });
    }
    for (std::size_t v = 0; v < sums.size(); ++v)
        placed[v] = xyz_of(sums[v][3] > 0 ? sums[v] / sums[v][3] : node_world.point(shape[v]));
}

// For each position, the same mean of `part_of` its bones' matrices.
template <class Matrix, class PartOf>
std::vector<Matrix> vertex_matrices(const Mesh& mesh, const Mat4& node_world, const Pose& pose,
                                    PartOf part_of) {
    std::vector<Matrix> sums(mesh.positions.size(), Matrix(0));
    std::vector<float> totals(mesh.positions.size());
    for (const Bone& bone : mesh.bones) {
        if (bone.node == no_index) continue;
        const Matrix matrix = part_of(pose.world[bone.node] * bone.inverse_bind);
        for_each_weight(bone, [&](Index vertex, float weight) {
            sums[vertex] += matrix * weight;
            totals[vertex] += weight;
        });
    }
    const Matrix unskinned = part_of(node_world);
    for (Index v = 0; v < count_of(sums); ++v)
        sums[v] = totals[v] > 0 ? sums[v] / totals[v] : unskinned;
    return sums;
}

void pose_tangents(Mesh& posed, const Mesh& mesh, const Mat4& node_world, const Pose& pose) {
    if (mesh.vertex_data.empty()) return;
    const std::vector<Mat4> matrices =
        vertex_matrices<Mat4>(mesh, node_world, pose, std::identity());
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

void place_vertices(const Mesh& mesh, MeshInstance instance, const Pose& pose,
                    std::span<Vec3> placed) {
    std::vector<Vec3> morphed_shape;
    if (const MorphWeights& weights = pose.morphs[instance.mesh]; !weights.empty())
        morphed_shape = morphed_values(mesh.positions, mesh, &MorphTarget::positions, weights);
    const std::span<const Vec3> shape = morphed_shape.empty() ? mesh.positions : morphed_shape;

    const Mat4& world = pose.world[instance.node];
    if (!mesh.bones.empty()) {
        skin_positions(mesh.bones, lanes_of(world), pose, shape, placed);
    } else if (world == Mat4(1)) {
        std::ranges::copy(shape, placed.begin());
    } else {
        const auto place = [m = lanes_of(world)](const Vec3& p) { return xyz_of(m.point(p)); };
        std::ranges::transform(shape, placed.begin(), place);
    }
}

std::vector<Vec3> posed_positions(const Scene& scene, MeshInstance instance, const Pose& pose) {
    const Mesh& mesh = scene.meshes[instance.mesh];
    std::vector<Vec3> placed(mesh.positions.size());
    place_vertices(mesh, instance, pose, placed);
    return placed;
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

    const std::vector<Mat3> matrices = vertex_matrices<Mat3>(mesh, world, pose, normal_matrix);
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
