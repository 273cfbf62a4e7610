#include "lib/render/model.h"

#include <algorithm>
#include <map>

#include "lib/anim/deform.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/triangulate.h"
#include "lib/mesh/vertices.h"
#include "lib/mesh/weld.h"
#include "lib/render/haze.h"
#include "lib/scene/node_roles.h"
#include "lib/scene/sky.h"

namespace rigmill::render {
namespace {

void give_normals(Mesh& mesh) {
    if (!mesh.normals.empty()) return;
    if (mesh.targets.empty()) {
        mesh.normals = computed_normals(mesh);
        return;
    }
    mesh.normals = {smooth_normals(mesh, mesh.positions)};
    for (MorphTarget& target : mesh.targets)
        target.normals = smooth_normals(mesh, target.positions);
}

// Makes the part's triangles count in its own vertices. `local` is all no_index before and after.
void renumber(Part& part, std::vector<Index>& local) {
    for (Index& vertex : part.triangles) {
        if (local[vertex] == no_index) local[vertex] = append(part.vertices, vertex);
        vertex = local[vertex];
    }
    for (const Index vertex : part.vertices) local[vertex] = no_index;
}

std::vector<Part> parts_of(const Mesh& mesh, Index plain_surface) {
    std::map<Index, Part> by_material;
    const Triangulation triangulation = triangulation_of(mesh);
    for (std::size_t i = 0; i < triangulation.faces.size(); ++i) {
        Part& part = by_material[mesh.material_of(triangulation.faces[i])];
        for (std::size_t k = 3 * i; k < 3 * i + 3; ++k)
            part.triangles.push_back(mesh.corners[triangulation.corners[k]]);
    }
    for_each_face(mesh, [&](Index face, Index first, Index size) {
        if (size < 3)
            by_material[mesh.material_of(face)].lines.push_back(
                {mesh.corners[first], mesh.corners[first + size - 1]});
    });

    std::vector<Part> parts;
    std::vector<Index> local(mesh.positions.size(), no_index);
    for (auto& [material, part] : by_material) {
        part.surface = material == no_index ? plain_surface : material;
        renumber(part, local);
        parts.push_back(std::move(part));
    }
    return parts;
}

std::vector<Segment> skeleton_of(const Scene& scene) {
    std::vector<bool> is_joint = joint_nodes(scene);
    if (std::ranges::count(is_joint, true) == 0) is_joint.flip();
    std::vector<Segment> skeleton;
    std::vector<Index> nearest_joint(scene.nodes.size());
    for (Index node = 0; node < count_of(scene.nodes); ++node) {
        const Index parent = scene.nodes[node].parent;
        const Index above = parent == no_index ? no_index : nearest_joint[parent];
        nearest_joint[node] = is_joint[node] ? node : above;
        if (is_joint[node]) skeleton.push_back({node, above == no_index ? node : above});
    }
    return skeleton;
}

std::vector<bool> backdrops_of(const Scene& scene) {
    std::vector<bool> is_sky;
    is_sky.reserve(scene.meshes.size());
    for (const Mesh& mesh : scene.meshes) is_sky.push_back(is_skybox(scene, mesh));
    // On its own, a skybox is a model like any other.
    if (std::ranges::count(is_sky, false) == 0) is_sky.flip();
    return is_sky;
}

std::vector<MeshInstance> instances_to_frame(const Model& model) {
    std::vector<MeshInstance> framed = mesh_instances(model.scene);
    std::erase_if(framed, [&](MeshInstance instance) {
        return model.is_backdrop[instance.mesh] || model.parts[instance.mesh].empty();
    });
    return framed;
}

}  // namespace

Model prepare_model(Scene scene, const TextureLoader& load) {
    Model model{.surfaces = surfaces_of(scene, load), .skeleton = skeleton_of(scene)};
    for (Mesh& mesh : scene.meshes) {
        mesh.vertex_data.clear();
        give_normals(mesh);
        // Exporters often give each corner a vertex of its own, which every frame would pose.
        if (!mesh.bones.empty() && 2 * mesh.positions.size() > mesh.corners.size())
            weld_vertices(mesh);
        unify_vertices(mesh);
        model.parts.push_back(parts_of(mesh, count_of(scene.materials)));
    }
    model.has_faces = std::ranges::any_of(mesh_instances(scene), [&](MeshInstance instance) {
        return !model.parts[instance.mesh].empty();
    });
    model.is_backdrop = backdrops_of(scene);
    if (scene.fog) model.fog_strip = fog_strip(*scene.fog);
    model.scene = std::move(scene);
    return model;
}

Pose pose_of(const Model& model, Index clip, double seconds) {
    if (clip == no_index) return rest_pose(model.scene);
    const Clip& played = model.scene.clips[clip];
    return pose_at(model.scene, played, seconds * played.ticks_per_second);
}

Direction natural_direction(const Model& model) {
    const Direction usual;
    const Vec3 to_eye = axes_of(usual)[2];
    const Pose pose = pose_of(model, model.scene.clips.empty() ? no_index : 0, 0);
    double shown = 0;
    double hidden = 0;
    for (const MeshInstance instance : mesh_instances(model.scene)) {
        if (model.is_backdrop[instance.mesh]) continue;
        const std::vector<Vec3> positions = posed_positions(model.scene, instance, pose);
        const float sign = is_mirrored(model.scene, instance, pose) ? -1 : 1;
        for (const Part& part : model.parts[instance.mesh]) {
            const bool two_sided = model.surfaces[part.surface].material.two_sided;
            const auto corner = [&](std::size_t i) {
                return positions[part.vertices[part.triangles[i]]];
            };
            for (std::size_t i = 0; i < part.triangles.size(); i += 3) {
                const float area =
                    sign * dot(cross(corner(i + 1) - corner(i), corner(i + 2) - corner(i)), to_eye);
                (area > 0 || two_sided ? shown : hidden) += std::abs(area);
            }
        }
    }
    return shown * 10 < hidden ? Direction{usual.yaw - 180, -usual.pitch} : usual;
}

Framer::Framer(const Model& model)
    : model_(model), poser_(model.scene, instances_to_frame(model)) {}

Orbit Framer::frame_clip(Index clip, Direction direction, Size size) const {
    const double seconds = clip == no_index ? 0 : seconds_of(model_.scene.clips[clip]);
    const int steps = seconds > 0 ? 30 : 0;
    Framing framing(direction, size);
    for (int i = 0; i <= steps; ++i)
        include_pose(framing, pose_of(model_, clip, seconds * i / std::max(steps, 1)));
    return framing.orbit();
}

Orbit Framer::frame_pose(const Pose& pose, Direction direction, Size size) const {
    Framing framing(direction, size);
    include_pose(framing, pose);
    return framing.orbit();
}

void Framer::include_pose(Framing& framing, const Pose& pose) const {
    std::vector<Vec3> points;
    poser_.pose(pose, points);
    if (!model_.has_faces)
        for (const Segment& bone : model_.skeleton) points.emplace_back(pose.world[bone[0]][3]);
    framing.include(points);
}

}  // namespace rigmill::render
