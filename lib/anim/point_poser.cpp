#include "lib/anim/point_poser.h"

#include <utility>

#include "lib/anim/place_vertices.h"
#include "lib/mesh/remap.h"
#include "lib/mesh/weld.h"
#include "lib/scene/bone_weights.h"

namespace rigmill {
namespace {

void drop_unused_vertices(Mesh& shape) {
    std::vector<bool> is_used(shape.positions.size(), shape.corners.empty());
    for (const Index corner : shape.corners) is_used[corner] = true;
    std::vector<Index> used;
    for (Index vertex = 0; vertex < count_of(is_used); ++vertex)
        if (is_used[vertex]) used.push_back(vertex);
    shape.corners = std::vector<Index>();
    if (used.size() < is_used.size()) VertexRemapper(shape).remap(shape, used);
}

bool is_worth_packing(const Mesh& mesh, bool is_animated) {
    return is_animated && !mesh.bones.empty() && mesh.targets.empty();
}

Mesh bare_shape_of(const Mesh& mesh, bool is_animated) {
    Mesh shape{.positions = mesh.positions, .corners = mesh.corners, .bones = mesh.bones};
    for (const MorphTarget& target : mesh.targets)
        shape.targets.push_back({.positions = target.positions});
    if (is_animated && !mesh.bones.empty()) weld_vertices(shape);
    drop_unused_vertices(shape);
    if (is_worth_packing(shape, is_animated))
        VertexRemapper(shape).remap(shape, vertices_by_bones(shape));
    return shape;
}

}  // namespace

PointPoser::PointPoser(const Scene& scene, std::vector<MeshInstance> instances)
    : instances_(std::move(instances)), shapes_(scene.meshes.size()), skins_(scene.meshes.size()) {
    const bool is_animated = !scene.clips.empty();
    for (const MeshInstance instance : instances_) {
        Mesh& shape = shapes_[instance.mesh];
        if (shape.positions.empty()) {
            shape = bare_shape_of(scene.meshes[instance.mesh], is_animated);
            if (is_worth_packing(shape, is_animated)) skins_[instance.mesh].emplace(shape);
        }
        size_ += shape.positions.size();
    }
}

void PointPoser::pose(const Pose& pose, std::vector<Vec3>& points) const {
    points.resize(size_);
    std::span<Vec3> rest = points;
    for (const MeshInstance instance : instances_) {
        const Mesh& shape = shapes_[instance.mesh];
        const std::span<Vec3> own = rest.first(shape.positions.size());
        if (const std::optional<PackedSkin>& skin = skins_[instance.mesh])
            skin->place(pose, instance.node, own);
        else
            place_vertices(shape, instance, pose, own);
        rest = rest.subspan(own.size());
    }
}

PointPoser::Owner PointPoser::owner_of(Index point) const {
    auto instance = instances_.begin();
    for (; point >= shapes_[instance->mesh].positions.size(); ++instance)
        point -= count_of(shapes_[instance->mesh].positions);

    Owner owner{*instance};
    float strongest = 0;
    for_each_weight(shapes_[instance->mesh], [&](Index bone, Index vertex, float weight) {
        if (vertex != point || weight <= strongest) return;
        strongest = weight;
        owner.bone = bone;
    });
    return owner;
}

}  // namespace rigmill
