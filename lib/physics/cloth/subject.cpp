#include "lib/physics/cloth/subject.h"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>
#include <glm/ext/matrix_double4x4.hpp>

#include "lib/anim/deform.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/physics/cloth/pins.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::physics::cloth {
namespace {

/// Heavier where the mesh is coarser, and 1 on average.
std::vector<double> masses_by_area(const Fabric& fabric) {
    std::vector<double> masses = areas_of_points(fabric);
    const double mean = std::accumulate(masses.begin(), masses.end(), 0.0) / count_of(masses);
    // One pass of the solver cannot hang a heavy point from a very light one.
    for (double& mass : masses) mass = mean > 0 ? std::clamp(mass / mean, 0.25, 4.0) : 1;
    return masses;
}

std::vector<double> masses_of_points(const Fabric& fabric, const std::vector<double>& listed) {
    if (listed.empty()) return masses_by_area(fabric);
    if (listed.size() != fabric.point_of.size())
        throw Error("cloth-data", {},
                    fmt::format("there are {}, and the mesh has {}",
                                counted(listed.size(), "mass", "masses"),
                                counted(fabric.point_of.size(), "vertex", "vertices")));
    std::vector<double> masses(fabric.rest.size());
    for (std::size_t i = 0; i < listed.size(); ++i)
        masses[fabric.point_of[i]] = std::max(masses[fabric.point_of[i]], listed[i]);
    return masses;
}

void check_vertices(std::span<const Index> vertices, const Fabric& fabric) {
    for (const Index vertex : vertices)
        if (vertex >= fabric.point_of.size())
            throw Error("cloth-data", {},
                        fmt::format("there is no vertex {}: the mesh has {}, counted from 0",
                                    vertex, fabric.point_of.size()));
}

void replace_edges(Fabric& fabric, const std::vector<Index>& springs) {
    fabric.edges.clear();
    for (std::size_t i = 0; i + 1 < springs.size(); i += 2) {
        const Edge edge{fabric.point_of[springs[i]], fabric.point_of[springs[i + 1]]};
        if (edge[0] != edge[1]) fabric.edges.push_back(edge);
    }
}

/// A skin as add_frames_as_bones makes it has a row of unturned bones below one node, whose space
/// is the mesh's. That node, or no_index for any other skin.
Index root_of_fitted_skin(const Scene& scene, const Mesh& mesh) {
    if (mesh.bones.empty() || mesh.bones[0].node == no_index) return no_index;
    const Index root = scene.nodes[mesh.bones[0].node].parent;
    if (root == no_index || scene.nodes[root].name.find(fitted_root_ending) == std::string::npos)
        return no_index;
    const auto is_fitted = [&](const Bone& bone) {
        if (bone.node == no_index || scene.nodes[bone.node].parent != root) return false;
        const Mat4 rest = to_matrix(scene.nodes[bone.node].rest);
        const Mat4 bound = rest * bone.inverse_bind;
        float error = length(Vec3(bound[3])) / (1 + length(Vec3(rest[3])));
        for (int i = 0; i < 3; ++i)
            error += distance(rest[i], Mat4(1)[i]) + distance(bound[i], Mat4(1)[i]);
        return error < 1e-3f;
    };
    return std::ranges::all_of(mesh.bones, is_fitted) ? root : no_index;
}

}  // namespace

MeshInstance choose_mesh(const Scene& scene, std::string_view name) {
    const std::vector<MeshInstance> instances = mesh_instances(scene);
    if (instances.empty()) throw Error("no-cloth", {}, "the model has no mesh to simulate");
    if (name.empty() && instances.size() == 1) return instances[0];

    constexpr std::size_t most_listed = 20;
    std::vector<std::string> labels;
    std::optional<MeshInstance> held;
    for (const MeshInstance instance : instances) {
        const std::string own = to_utf8(scene.meshes[instance.mesh].name, scene.source.codepage);
        const std::string node = to_utf8(scene.nodes[instance.node].name, scene.source.codepage);
        const std::string number = fmt::format("#{}", instance.mesh);
        if (name == number || (!name.empty() && equals_ignoring_case(name, own))) return instance;
        if (!name.empty() && !held && equals_ignoring_case(name, node)) held = instance;
        labels.push_back(fmt::format("{} '{}'", number, printable(own.empty() ? node : own)));
    }
    if (held) return *held;
    throw Error("no-cloth", {},
                name.empty() ? fmt::format("the model has {} meshes", instances.size())
                             : fmt::format("the model has no mesh '{}'", printable(name)),
                "--mesh chooses among " + join_first(labels, most_listed));
}

Places Subject::places_in(const Scene& scene, const Pose& pose) const {
    if (pin_to == no_index) return fabric.places_from(posed_positions(scene, instance, pose));
    const glm::dmat4 carried = glm::dmat4(pose.world[pin_to]) * glm::dmat4(into_pin_to);
    Places places = fabric.rest;
    for (Vector& place : places) place = carried * glm::dvec4(place, 1);
    return places;
}

std::vector<Index> Subject::carriers(const Scene& scene) const {
    if (pin_to != no_index) return {pin_to};
    std::vector<Index> nodes{instance.node};
    for (const Bone& bone : scene.meshes[instance.mesh].bones) nodes.push_back(bone.node);
    return nodes;
}

Subject subject_of(const Scene& scene, MeshInstance instance, const Parameters& parameters,
                   Diagnostics& diagnostics) {
    const Pose rest = rest_pose(scene);
    Subject subject{instance,
                    fabric_of(scene.meshes[instance.mesh], posed_positions(scene, instance, rest))};
    Fabric& fabric = subject.fabric;
    check_vertices(parameters.pin_vertices, fabric);
    check_vertices(parameters.springs, fabric);
    if (!parameters.springs.empty()) replace_edges(fabric, parameters.springs);
    if (fabric.edges.empty())
        throw Error("no-cloth", {}, "the mesh has no edges to simulate: it is only points");
    subject.fitted_root = root_of_fitted_skin(scene, scene.meshes[instance.mesh]);
    subject.pin_to =
        parameters.pin_to.empty() ? subject.fitted_root : find_node(scene, parameters.pin_to);
    if (subject.pin_to != no_index)
        subject.into_pin_to = inverse_or_identity(rest.world[subject.pin_to]);
    subject.masses = masses_of_points(fabric, parameters.masses);
    subject.clearances.assign(fabric.rest.size(), parameters.thickness.value_or(0));
    subject.pins = pins_of(scene, subject, parameters, diagnostics);
    for (const Index pin : subject.pins) subject.masses[pin] = 0;
    return subject;
}

}  // namespace rigmill::physics::cloth
