#include "lib/physics/cloth/bake.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/names.h"
#include "lib/physics/cloth/sides.h"
#include "lib/physics/cloth/to_morphs.h"
#include "lib/physics/cloth/wearer.h"

namespace rigmill::physics::cloth {
namespace {

/// So that other places where the mesh is drawn do not move with this one.
void give_own_mesh(Scene& scene, MeshInstance& instance) {
    const std::vector<MeshInstance> all = mesh_instances(scene);
    if (std::ranges::count(all, instance.mesh, &MeshInstance::mesh) == 1) return;
    const Index shared = instance.mesh;
    instance.mesh = append(scene.meshes, scene.meshes[shared]);
    scene.meshes.back().origin = no_index;
    *std::ranges::find(scene.nodes[instance.node].meshes, shared) = instance.mesh;
    for (Clip& clip : scene.clips) {
        const auto track = std::ranges::find(clip.morph_tracks, shared, &MorphTrack::mesh);
        if (track == clip.morph_tracks.end()) continue;
        clip.morph_tracks.push_back(*track);
        clip.morph_tracks.back().mesh = instance.mesh;
    }
}

/// Then the node carries the mesh in every clip, and frames hold only its flapping.
void hang_below_pin(Scene& scene, Subject& subject) {
    const auto [holder, mesh] = subject.instance;
    if (subject.pin_to == no_index || subject.pin_to == holder || !scene.meshes[mesh].bones.empty())
        return;
    UniqueNames names = names_taken_by(scene.nodes);
    const Mat4 place = subject.into_pin_to * rest_pose(scene).world[holder];
    std::erase(scene.nodes[holder].meshes, mesh);
    subject.instance.node =
        append(scene.nodes, {names.claim("pinned"), subject.pin_to, place, {mesh}});
}

void warn_if_torn(const Fabric& fabric, const std::vector<Frame>& frames,
                  Diagnostics& diagnostics) {
    // By a share of the whole too, since a tiny edge doubles unseen.
    for (const Frame& frame : frames) {
        for (const auto [a, b] : fabric.edges) {
            const double rest = distance(fabric.rest[a], fabric.rest[b]);
            const double now = distance(frame.places[a], frame.places[b]);
            if (now <= 2 * rest + 0.05 * fabric.size) continue;
            return diagnostics.warn(
                "overstretched", {},
                fmt::format("at {:.2f} s an edge is {:.3g} times as long as at rest", frame.seconds,
                            now / rest),
                "pins part, a collider is in their way, or gravity or wind is too strong");
        }
    }
}

void warn_if_skin_goes(const Scene& scene, const Subject& subject, Diagnostics& diagnostics) {
    if (scene.meshes[subject.instance.mesh].bones.empty() || scene.clips.empty()) return;
    if (subject.fitted_root != no_index) return;
    diagnostics.warn("skin-replaced", {},
                     "the mesh gets a new skin, so other clips now move it as one stiff piece",
                     "--as morphs keeps its skin");
}

/// Their tracks replace any that an earlier bake left in the clip that was followed.
void add_bones(BoneTracks bones, Baked& baked) {
    baked.fit = bones.fit;
    for (Track& track : bones.tracks) {
        std::erase_if(baked.clip.tracks, [&](const Track& old) { return old.node == track.node; });
        baked.clip.tracks.push_back(std::move(track));
    }
}

}  // namespace

void fill_defaults(const Scene& scene, Parameters& parameters, Environment& environment) {
    const double metre = metre_of(scene);
    const bool is_cloth = parameters.kind == Parameters::Kind::cloth;
    // Whoever gives a drag, and no wind, expects to get just that drag.
    const bool feels_air = is_cloth && (!environment.drag || environment.wind != Vec3(0));
    if (!parameters.air) parameters.air = feels_air ? 1 : 0;
    if (!parameters.thickness) parameters.thickness = 0.012 * metre;
    if (!environment.gravity) environment.gravity = gravity_for_height(1.8 * metre);
    if (!environment.drag) environment.drag = is_cloth ? 1 : environment.wind != Vec3(0) ? 2 : 0;
}

Baked bake_mesh(Scene& scene, MeshInstance instance, BakeOptions options,
                Diagnostics& diagnostics) {
    Parameters& parameters = options.parameters;
    Environment& environment = options.environment;
    fill_defaults(scene, parameters, environment);
    // A list of springs is the whole of a cloth's structure.
    if (!parameters.bend) parameters.bend = parameters.springs.empty() ? 0.03 : 0;
    const bool is_cloth = parameters.kind == Parameters::Kind::cloth;

    give_own_mesh(scene, instance);
    Subject subject = subject_of(scene, instance, parameters, diagnostics);
    Baked baked{.points = subject.fabric.rest.size(), .pins = subject.pins.size()};
    if (is_cloth && parameters.collides_with_body) {
        const std::vector<Collider> body = capsules_of_wearer(scene, subject);
        environment.colliders.insert(environment.colliders.end(), body.begin(), body.end());
        baked.body_capsules = body.size();
    }
    std::vector<Index> followed = Colliders(scene, environment).nodes();
    if (is_cloth && subject.pins.empty() && followed.empty())
        diagnostics.note("no-pins", {}, "nothing holds or stops the cloth, so it falls away",
                         "--pin-box holds it; --floor and --sphere catch it");
    for (const Index node : subject.carriers(scene)) followed.push_back(node);
    const Backdrop backdrop(
        scene, choose_backdrop(scene, options.clip, followed, instance.mesh, diagnostics),
        {.seconds = environment.seconds, .loops = parameters.loops}, options.limits, diagnostics);
    const std::vector<Frame> frames = simulate(scene, subject, backdrop, parameters, environment,
                                               options.limits, options.progress);
    if (is_cloth && !parameters.stiffness) warn_if_torn(subject.fabric, frames, diagnostics);

    hang_below_pin(scene, subject);
    give_points_own_normals(scene.meshes[instance.mesh], subject.fabric);
    baked.clip = backdrop.clip();
    std::erase_if(baked.clip.morph_tracks,
                  [&](const MorphTrack& track) { return track.mesh == instance.mesh; });
    if (parameters.output == Parameters::Output::morphs) {
        baked.clip.morph_tracks.push_back(add_frames_as_morphs(scene, subject, backdrop, frames));
    } else {
        warn_if_skin_goes(scene, subject, diagnostics);
        add_bones(add_frames_as_bones(scene, subject, backdrop, frames, parameters.bones), baked);
    }
    if (is_cloth && parameters.has_backs.value_or(false))
        add_back_faces(scene.meshes[instance.mesh], subject.fabric);
    else if (is_cloth)
        make_two_sided(scene, instance.mesh, subject.fabric);
    return baked;
}

}  // namespace rigmill::physics::cloth
