#include "lib/physics/ragdoll/figure.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/anim/deform.h"
#include "lib/anim/retarget/turns.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/bounds.h"

namespace rigmill::ragdoll {
namespace {

/// The corners of the meshes that have bones. A vertex that no face uses may lie anywhere.
std::vector<Vec3> skin_in(const Scene& scene, const Pose& pose) {
    std::vector<Vec3> skin;
    for (const MeshInstance instance : mesh_instances(scene)) {
        const Mesh& mesh = scene.meshes[instance.mesh];
        if (mesh.bones.empty()) continue;
        const std::vector<Vec3> places = posed_positions(scene, instance, pose);
        skin.reserve(skin.size() + mesh.corners.size());
        for (const Index corner : mesh.corners) skin.push_back(places[corner]);
    }
    return skin;
}

double start_tick(const Scene& scene, const RagdollStart& start) {
    if (start.clip == no_index) return 0;
    const Clip& clip = scene.clips.at(start.clip);
    constexpr double rounding = 0.001;  // Lengths are printed to the millisecond.
    if (!(start.seconds >= 0 && start.seconds <= seconds_of(clip) + rounding))
        throw Error("past-the-end", {},
                    fmt::format("clip {} lasts {:.3f} s, so a fall cannot start at {:g} s",
                                clip_label(scene, start.clip), seconds_of(clip), start.seconds));
    return std::min(start.seconds * clip.ticks_per_second, last_tick(clip));
}

}  // namespace

Figure::Figure(const Scene& model, const RagdollStart& start)
    : scene(model),
      clip(start.clip == no_index ? nullptr : &model.clips.at(start.clip)),
      tick(start_tick(model, start)),
      rest(rest_pose(model)),
      pose(pose_after(0)),
      flesh(physics::flesh_in(model, pose)) {
    double area = 0;
    for (const physics::Flesh& skin : flesh.skin) area += skin.area;
    if (!std::isnormal(area))
        throw Error("no-skin", {},
                    "a rag doll needs a skin, and no bone of this model moves a face",
                    "'rigmill simulate soft' moves a mesh that has no bones");
    // The rest pose tells the height of a figure that crouches, unless it is quite another shape.
    const auto size_in = [&](const Pose& posed) -> double {
        return longest_side_of(box_around(skin_in(scene, posed)));
    };
    const double now = size_in(pose);
    size = clip ? std::clamp(size_in(rest), 0.7 * now, 2 * now) : now;
}

Pose Figure::pose_after(double seconds) const {
    return clip ? pose_at(scene, *clip, tick + seconds * clip->ticks_per_second) : rest;
}

Turn Figure::turn_from_rest(Index node) const {
    return turn_of_change(rest.world[node], pose.world[node]);
}

double Figure::ground_level(const Vector& up) const {
    double lowest_now = HUGE_VAL;
    for (const physics::Flesh& skin : flesh.skin)
        for (const Vector& vertex : skin.vertices)
            lowest_now = std::min(lowest_now, dot(vertex, up));
    if (!clip) return lowest_now;

    constexpr int samples = 12;
    std::vector<double> levels(samples, HUGE_VAL);
    for (int i = 0; i < samples; ++i)
        for (const Vec3& place :
             skin_in(scene, pose_at(scene, *clip, last_tick(*clip) * i / (samples - 1))))
            levels[i] = std::min(levels[i], dot(Vector(place), up));
    // Not the very lowest, where a foot may dip into the ground.
    std::ranges::sort(levels);
    return std::min(lowest_now, levels[samples / 6]);
}

Turn turn_of_change(const Mat4& from, const Mat4& to) {
    const physics::Matrix before = retarget::axes_of(from);
    const physics::Matrix after = retarget::axes_of(to);
    const double sign = mirrors(from) == mirrors(to) ? 1 : -1;
    return normalize(quat_cast(after * transpose(before) * sign));
}

}  // namespace rigmill::ragdoll
