#include "lib/physics/ragdoll/ragdoll.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/physics/ragdoll/joint_limits.h"
#include "lib/physics/ragdoll/keys.h"
#include "lib/physics/ragdoll/launch.h"
#include "lib/physics/ragdoll/muscles.h"
#include "lib/physics/ragdoll/surroundings.h"
#include "lib/scene/hierarchy.h"

namespace rigmill {
namespace ragdoll {
namespace {

// How long a fall lasts if nobody says: with nothing to land on, and at most.
constexpr double seconds_in_the_air = 3;
constexpr double seconds_to_find_rest = 10;
constexpr double seconds_held = 0.2;  // After it has come to rest.

constexpr double drag_in_wind = 0.3;  // Wind acts only through drag.

/// A person that ends up kneeling falls again, harder.
constexpr unsigned most_attempts = 3;

Environment completed(const Figure& figure, Environment environment) {
    environment.gravity = environment.gravity.value_or(gravity_for_height(figure.size));
    environment.drag = environment.drag.value_or(environment.wind == Vec3(0) ? 0 : drag_in_wind);
    environment.bounce = environment.bounce.value_or(0.15);
    if (environment.floor != Environment::Floor::automatic) return environment;

    const Vector up = upward_in(environment);
    const double level = figure.ground_level(up);
    if (up.y > 0) {
        environment.floor = Environment::Floor::at_height;
        environment.floor_height = level;
    } else {
        environment.floor = Environment::Floor::none;
        environment.colliders.push_back(
            {.kind = Collider::Kind::plane, .a = up * level, .normal = up});
    }
    return environment;
}

std::string name_of(const Scene& scene, Index node) {
    return to_utf8(scene.nodes[node].name, scene.source.codepage);
}

void warn_of_rig(const Figure& figure, const Anatomy& anatomy, const DollKeys& keys,
                 const RagdollParameters& parameters, Diagnostics& diagnostics) {
    if (const Index node = keys.unevenly_scaled(); node != no_index)
        diagnostics.warn(
            "uneven-scale", {},
            fmt::format("'{}' is scaled unevenly, so the bones below it stretch as they turn",
                        printable(name_of(figure.scene, node))),
            "apply the scale in the modelling program");
    for (const RagdollJoint& joint : parameters.joints) {
        if (joint.kind != RagdollJoint::Kind::fixed &&
            !anatomy.is_joint(find_node(figure.scene, joint.node)))
            diagnostics.warn("not-in-doll", {},
                             fmt::format("'{}' cannot be a joint: it needs skin on both sides",
                                         printable(joint.node)));
    }
}

void warn_of_loose_skin(const Figure& figure, const Anatomy& anatomy, Diagnostics& diagnostics) {
    for (const MeshInstance instance : mesh_instances(figure.scene)) {
        const Mesh& mesh = figure.scene.meshes[instance.mesh];
        if (mesh.bones.empty() || anatomy.segment_of[instance.node] != no_index ||
            figure.flesh.held[instance.node].area == 0)
            continue;
        diagnostics.warn("loose-skin", {},
                         "some vertices of the skin have no bone, and stay behind when it falls",
                         "give them weights in the modelling program");
    }
}

void note_if_lying(const Figure& figure, const Anatomy& anatomy, const Vector& up,
                   Diagnostics& diagnostics) {
    if (!anatomy.bearings) return;
    const Vector own_up = figure.turn_from_rest(anatomy.segments[0].node) * anatomy.bearings->up;
    if (std::abs(dot(own_up, up)) < 0.5 && std::abs(dot(anatomy.bearings->up, up)) < 0.5)
        diagnostics.note("lying-start", {}, "the character lies down before it starts to fall",
                         "if its z is up, first stand it up with 'rigmill convert --axes'");
}

/// Within a substep nothing may move by much of its own size, or joints and contacts lose hold.
void check_speeds(const physics::RigidBodies& doll, double size, double seconds) {
    constexpr double most_sizes_a_second = 100;
    for (const physics::Body& body : doll.bodies)
        if (!(distance(body.velocity, doll.bodies[0].velocity) < most_sizes_a_second * size &&
              length(body.position) < 1e30))
            throw Error(
                "torn-apart", {}, fmt::format("the rag doll is torn apart at {:.3f} s", seconds),
                fmt::format("it is {:.4g} units tall; lessen gravity, wind or the push", size));
}

void lift(const Figure& figure, const Surroundings& surroundings, physics::RigidBodies& doll,
          Diagnostics& diagnostics) {
    const double lifted = lift_out_of_planes(surroundings.shapes(), doll.bodies);
    if (lifted > 0.02 * figure.size)
        diagnostics.note(
            "lifted", {},
            fmt::format("the character starts in the floor, and is lifted {:.4g} units", lifted));
}

/// A doll in its surroundings, ready to fall. Its parts refer to each other, so it cannot be moved.
class Fall {
public:
    Fall(const Figure& figure, const Anatomy& anatomy, const Environment& environment,
         const RagdollParameters& parameters, unsigned attempt, Diagnostics& diagnostics)
        : figure_(figure),
          environment_(environment),
          anatomy_(anatomy),
          keys_(figure, anatomy_),
          surroundings_(figure, anatomy_, environment, diagnostics),
          solver_(physics::world_of(environment), surroundings_.shapes(), -environment.settle),
          pace_(figure.size, solver_.world().gravity),
          doll_(assemble(figure, anatomy_, parameters.joints, pace_, has_shape(false))),
          muscles_(doll_, anatomy_, parameters, pace_) {
        const Vector up = upward_in(environment);
        warn_of_rig(figure, anatomy_, keys_, parameters, diagnostics);
        warn_of_loose_skin(figure, anatomy_, diagnostics);
        note_if_lying(figure, anatomy_, up, diagnostics);
        lift(figure, surroundings_, doll_, diagnostics);
        carry_on(figure, anatomy_, doll_.bodies, diagnostics);
        for (const RagdollPush& push : parameters.pushes)
            apply_push(figure, anatomy_, push, doll_.bodies);
        if (has_floor())
            unbalance(figure, anatomy_,
                      {up, pace_, environment.seed, !parameters.pushes.empty(), attempt},
                      doll_.bodies);
        solver_.add(surroundings_);
        solver_.add(muscles_);
        solver_.add(doll_);
    }
    Fall(const Fall&) = delete;
    Fall& operator=(const Fall&) = delete;

    RagdollFall bake(const Limits& limits, const Progress& progress) {
        const double fps = environment_.frames_per_second;
        const double seconds = environment_.seconds.value_or(longest_seconds());
        limits.check_elements(
            (seconds + environment_.settle) / physics::substep_seconds * count_of(doll_.bodies),
            "steps of a rag doll's bodies");
        limits.check_elements(seconds * fps * figure_.node_count(), "keys of a rag doll");

        RagdollFall fall{.bodies = count_of(doll_.bodies),
                         .is_person = anatomy_.bearings.has_value()};
        Recorder recorder(figure_.scene, fps);
        const double last_frame = environment_.seconds ? seconds * fps : frame_count(seconds, fps);
        for (std::int64_t i = 0;; ++i) {
            const double frame = std::min(static_cast<double>(i), last_frame);
            run_to(frame / fps, seconds, progress);
            recorder.move_to(frame);
            keys_.record(doll_.bodies, recorder);
            surroundings_.record(frame / fps, recorder);
            fall.energies.push_back(doll_.energy(solver_.world().gravity));

            if (!doll_.is_asleep())
                fall.rest_seconds.reset();
            else if (!fall.rest_seconds)
                fall.rest_seconds = frame / fps;
            if (frame > last_frame - 1e-9 || is_over(fall, frame / fps)) break;
        }
        fall.clip = recorder.finish();
        fall.clip.ticks_per_frame = 1;
        fall.clip.playback = Playback::once;
        return fall;
    }

    /// Whether a person has come to rest on its knees or its seat, with nothing to lean on.
    bool is_propped() const {
        return anatomy_.bearings && doll_.is_asleep() && has_floor() &&
               surroundings_.shapes().size() == 1 &&
               !is_lying(figure_, anatomy_, upward_in(environment_), doll_.bodies);
    }

private:
    bool has_floor() const {
        return has_shape(true) && dot(solver_.world().gravity, upward_in(environment_)) < 0;
    }

    bool has_shape(bool is_plane) const {
        return std::ranges::count(surroundings_.shapes(), is_plane, &physics::Shape::is_plane) > 0;
    }

    double longest_seconds() const {
        if (!has_shape(true)) return seconds_in_the_air;
        return seconds_to_find_rest * std::clamp(pace_.second, 1.0, 6.0) +
               surroundings_.busy_seconds();
    }

    bool is_over(const RagdollFall& fall, double seconds) const {
        return !environment_.seconds && fall.rest_seconds &&
               seconds >= *fall.rest_seconds + seconds_held &&
               seconds >= surroundings_.busy_seconds();
    }

    /// A step at a time, so that a blow-up is caught before its numbers overflow.
    void run_to(double seconds, double end, const Progress& progress) {
        for (double next = -HUGE_VAL; next < seconds;) {
            next = std::min(seconds, solver_.time() + physics::step_seconds);
            solver_.advance_to(next);
            check_speeds(doll_, figure_.size, next);
            if (progress) progress((next + environment_.settle) / (end + environment_.settle));
        }
    }

    const Figure& figure_;
    const Environment& environment_;
    const Anatomy& anatomy_;
    DollKeys keys_;
    Surroundings surroundings_;
    physics::Solver solver_;
    Pace pace_;
    physics::RigidBodies doll_;
    Muscles muscles_;
};

RagdollJoint joint_with(std::string node, const JointLimits& limits) {
    if (limits.is_hinge)
        return {.node = std::move(node),
                .kind = RagdollJoint::Kind::hinge,
                .axis = limits.axis,
                .least = limits.least,
                .most = limits.most};
    return {std::move(node), RagdollJoint::Kind::cone, limits.swing, limits.most, limits.axis};
}

}  // namespace
}  // namespace ragdoll

Environment ragdoll_environment(const Scene& scene, const RagdollStart& start, Environment given) {
    return ragdoll::completed(ragdoll::Figure(scene, start), std::move(given));
}

std::vector<RagdollJoint> ragdoll_joints(const Scene& scene, const RagdollStart& start,
                                         const std::vector<RagdollJoint>& given) {
    const ragdoll::Figure figure(scene, start);
    const ragdoll::Anatomy anatomy = anatomy_of(figure, given);
    const NodesByName nodes(scene);
    std::vector<RagdollJoint> joints;
    for (Index s = 0; s < count_of(anatomy.segments); ++s) {
        const Index node = anatomy.segments[s].node;
        const std::string& name = scene.nodes[node].name;
        if (anatomy.segments[s].parent != no_index && !name.empty() && nodes.find(name) == node)
            joints.push_back(ragdoll::joint_with(ragdoll::name_of(scene, node),
                                                 limits_of(figure, anatomy, s, given)));
    }
    for (const RagdollJoint& joint : given)
        if (!anatomy.is_joint(find_node(scene, joint.node))) joints.push_back(joint);
    return joints;
}

RagdollFall bake_ragdoll(const Scene& scene, const RagdollStart& start,
                         const Environment& environment, const RagdollParameters& parameters,
                         Diagnostics& diagnostics, const Limits& limits, const Progress& progress) {
    const ragdoll::Figure figure(scene, start);
    const Environment complete = ragdoll::completed(figure, environment);
    const ragdoll::Anatomy anatomy = anatomy_of(figure, parameters.joints);
    Diagnostics said_before;
    for (unsigned attempt = 0;; ++attempt) {
        ragdoll::Fall fall(figure, anatomy, complete, parameters, attempt,
                           attempt == 0 ? diagnostics : said_before);
        RagdollFall baked = fall.bake(limits, progress);
        if (!fall.is_propped() || attempt + 1 == ragdoll::most_attempts) return baked;
    }
}

}  // namespace rigmill
