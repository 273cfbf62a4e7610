#include "lib/physics/cloth/to_bones.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/anim/recorder.h"
#include "lib/core/names.h"
#include "lib/mesh/vertices.h"
#include "lib/physics/cloth/skin_fit.h"

namespace rigmill::physics::cloth {
namespace {

/// The bone with the most weight on the pins, or without pins on the whole mesh. Null if none.
const Bone* heaviest_bone(const Mesh& mesh, const Subject& subject) {
    const Bone* heaviest = nullptr;
    double most = 0;
    for (const Bone& bone : mesh.bones) {
        double weight = 0;
        for (std::size_t i = 0; i < bone.vertices.size(); ++i) {
            const bool is_pin = subject.masses[subject.fabric.point_of[bone.vertices[i]]] == 0;
            weight += bone.weights[i] * (is_pin ? 1 : 1e-6);
        }
        if (bone.node == no_index || weight <= most) continue;
        heaviest = &bone;
        most = weight;
    }
    return heaviest;
}

/// A node whose space is the mesh's own, for the new bones to hang below.
Node root_for_bones(const Scene& scene, const Subject& subject) {
    const Bone* bone = heaviest_bone(scene.meshes[subject.instance.mesh], subject);
    if (!bone) return {.parent = subject.instance.node, .rest = Srt()};
    if (subject.pin_to == no_index) return {.parent = bone->node, .rest = bone->inverse_bind};
    return {.parent = subject.pin_to,
            .rest = subject.into_pin_to * rest_pose(scene).world[bone->node] * bone->inverse_bind};
}

Index add_root(Scene& scene, const Subject& subject) {
    const std::string& mesh = scene.meshes[subject.instance.mesh].name;
    Node root = root_for_bones(scene, subject);
    root.name =
        names_taken_by(scene.nodes).claim((mesh.empty() ? "cloth" : mesh) + fitted_root_ending);
    return append(scene.nodes, std::move(root));
}

/// The joints and weights that add_skin once stored.
SkinFit stored_skin(const Mesh& mesh, const Fabric& fabric) {
    SkinFit skin;
    skin.joints.reserve(mesh.bones.size());
    for (const Bone& bone : mesh.bones) skin.joints.emplace_back(-bone.inverse_bind[3]);
    const Influences influences = strongest_influences(mesh, SkinFit::most_influences);
    skin.weights.resize(fabric.rest.size());
    for (std::size_t point = 0; point < skin.weights.size(); ++point) {
        const std::size_t first = std::size_t{fabric.vertex_of[point]} * influences.per_vertex;
        for (std::size_t i = 0; i < influences.per_vertex; ++i) {
            skin.weights[point].bones[i] = influences.bones[first + i];
            skin.weights[point].shares[i] = influences.weights[first + i];
        }
    }
    return skin;
}

void add_skin(Scene& scene, const Subject& subject, const SkinFit& fit, Index root) {
    UniqueNames names = names_taken_by(scene.nodes);
    Mesh& mesh = scene.meshes[subject.instance.mesh];
    mesh.bones.clear();
    for (const Vec3 joint : fit.joints) {
        const std::string name =
            names.claim(fmt::format("{}_{}", scene.nodes[root].name, mesh.bones.size()));
        mesh.bones.push_back({name, append(scene.nodes, {name, root, Srt{.translation = joint}}),
                              to_matrix(Srt{.translation = -joint})});
    }
    for (Index vertex = 0; vertex < count_of(mesh.positions); ++vertex) {
        const SkinFit::Weights& weights = fit.weights[subject.fabric.point_of[vertex]];
        for (std::size_t i = 0; i < SkinFit::most_influences; ++i) {
            if (weights.shares[i] == 0) continue;
            mesh.bones[weights.bones[i]].vertices.push_back(vertex);
            mesh.bones[weights.bones[i]].weights.push_back(static_cast<float>(weights.shares[i]));
        }
    }
}

}  // namespace

BoneTracks add_frames_as_bones(Scene& scene, const Subject& subject, const Backdrop& backdrop,
                               const std::vector<Frame>& frames, std::size_t most_bones) {
    const Mesh& mesh = scene.meshes[subject.instance.mesh];
    const bool keeps_skin = subject.fitted_root != no_index;
    const Index root = keeps_skin ? subject.fitted_root : add_root(scene, subject);

    std::vector<Mat4> roots;
    std::vector<Places> shapes;
    for (const Frame& frame : frames) {
        roots.push_back(backdrop.pose_at(frame.seconds).world[root]);
        const Mat4 into_root = inverse_or_identity(roots.back());
        for (Vector& place : shapes.emplace_back(frame.places))
            place = transform_point(into_root, place);
    }
    const Places rest = subject.fabric.places_from(mesh.positions);
    const Fabric& fabric = subject.fabric;
    const SkinFit fit =
        keeps_skin ? pose_skin(fabric, rest, shapes, subject.pins, stored_skin(mesh, fabric))
                   : fit_skin(fabric, rest, shapes, subject.pins, most_bones);
    if (!keeps_skin) add_skin(scene, subject, fit, root);

    BoneTracks result{.fit = {.bones = mesh.bones.size()}};
    Recorder recorder(scene, backdrop.clip().ticks_per_second);
    const auto record = [&](std::size_t frame, double tick) {
        recorder.move_to(tick);
        for (Index bone = 0; bone < count_of(mesh.bones); ++bone) {
            recorder.rotation(mesh.bones[bone].node, Quat(fit.poses[frame][bone].turn));
            recorder.translation(mesh.bones[bone].node, fit.poses[frame][bone].joint);
        }
    };
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
        record(frame, frames[frame].tick);
        for (Index point = 0; point < count_of(rest); ++point) {
            const Vector miss = fit.skinned(frame, point, rest[point]) - shapes[frame][point];
            const double error = length(Matrix(roots[frame]) * miss);
            result.fit.mean += error / static_cast<double>(frames.size() * rest.size());
            if (error > result.fit.worst) result.fit.worst_seconds = frames[frame].seconds;
            result.fit.worst = std::max(result.fit.worst, error);
        }
    }
    if (backdrop.loops()) record(0, backdrop.end_tick());
    result.tracks = recorder.finish().tracks;
    return result;
}

}  // namespace rigmill::physics::cloth
