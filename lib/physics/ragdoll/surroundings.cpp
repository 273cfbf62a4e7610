#include "lib/physics/ragdoll/surroundings.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/anim/sample.h"
#include "lib/core/text.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::ragdoll {
namespace {

Environment without_own_colliders(const Figure& figure, const Anatomy& anatomy,
                                  const Environment& environment, Diagnostics& diagnostics) {
    const physics::Colliders all(figure.scene, environment);
    Environment kept = environment;
    kept.colliders.clear();
    for (std::size_t i = 0; i < environment.colliders.size(); ++i)
        if (const Index node = all.nodes()[i];
            node == no_index || anatomy.segment_of[node] == no_index)
            kept.colliders.push_back(environment.colliders[i]);
    if (const std::size_t own = environment.colliders.size() - kept.colliders.size(); own > 0)
        diagnostics.note(
            "not-in-doll", {},
            fmt::format("the fall ignores {} on the doll's own bones", counted(own, "collider")));
    return kept;
}

}  // namespace

Vector upward_in(const Environment& environment) {
    const Vector gravity = physics::world_of(environment).gravity;
    int axis = 1;
    // Only a gravity that is nearly level says that the model has another axis up.
    if (std::abs(gravity.y) < 0.2 * length(gravity))
        axis = std::abs(gravity.x) > std::abs(gravity.z) ? 0 : 2;
    Vector up(0);
    up[axis] = gravity[axis] > 0 ? -1 : 1;
    return up;
}

Surroundings::Surroundings(const Figure& figure, const Anatomy& anatomy,
                           const Environment& environment, Diagnostics& diagnostics)
    : figure_(figure),
      colliders_(figure.scene, without_own_colliders(figure, anatomy, environment, diagnostics)),
      shapes_(colliders_.shapes_in(figure.pose)) {
    if (!figure.clip) return;
    std::vector<bool> carries_collider(figure.node_count());
    std::vector<bool> carries_doll(figure.node_count());
    for (const Index node : colliders_.nodes())
        mark_with_ancestors(figure.scene, node, carries_collider);
    for (const Segment& segment : anatomy.segments)
        mark_with_ancestors(figure.scene, segment.node, carries_doll);
    for (const Track& track : figure.clip->tracks)
        if (track.node != no_index && carries_collider[track.node] && !carries_doll[track.node])
            tracks_.push_back(&track);
}

double Surroundings::busy_seconds() const {
    if (tracks_.empty()) return 0;
    return (last_tick(*figure_.clip) - figure_.tick) / figure_.clip->ticks_per_second;
}

void Surroundings::begin_step(physics::Solver& solver, double end_time) {
    if (tracks_.empty() || end_time <= 0) return;
    const Pose playing = figure_.pose_after(end_time);
    Pose pose = figure_.pose;
    for (const Track* track : tracks_) pose.local[track->node] = playing.local[track->node];
    update_world(figure_.scene, pose);
    solver.lead_obstacles(colliders_.shapes_in(pose));
}

void Surroundings::record(double seconds, Recorder& recorder) const {
    for (const Track* track : tracks_)
        recorder.transform(track->node,
                           sample_srt(*track, rest_of(figure_.scene, *track),
                                      figure_.tick + seconds * figure_.clip->ticks_per_second));
}

}  // namespace rigmill::ragdoll
