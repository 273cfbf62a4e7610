#include "lib/tree/wind.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/geometric.hpp>

#include "lib/anim/recorder.h"
#include "lib/core/random.h"

namespace rigmill {
namespace {

constexpr int wind_intervals = 30;

/// The share of the full turn that wood of this thickness has made, from 0 at the foot to 1 at a
/// tip.
float give_of(float thickness) {
    return (1 - thickness) * (1 - thickness);
}

/// Whole numbers of waves in a loop are what lets it close.
float wave(int count, float time, float phase) {
    return sine_of(360 * (static_cast<float>(count) * time + phase));
}

/// How one bone answers the wind. Each vector is an axis, as long as the turn about it in degrees.
struct Sway {
    Vec3 push;
    Vec3 flutter;
    Vec3 bob;
    float own_phase;
    float lagging_phase;

    /// `time` runs from 0 to 1 in a loop.
    Quat at(float time) const {
        const float gust =
            0.55f + 0.3f * wave(1, time, lagging_phase) + 0.15f * wave(2, time, own_phase);
        return turn_about(push * gust + flutter * 0.2f * wave(2, time, 3 * own_phase) +
                          bob * 0.15f * wave(3, time, own_phase));
    }
};

Sway sway_of(const TreeBone& bone, const TreeRig& rig, const TreeProperties& tree) {
    const Vec3 downwind = unit_or(tree.wind_direction, Vec3(0));
    const float give = give_of(bone.thickness);
    const float given = bone.parent == no_index ? 0 : give_of(rig.bones[bone.parent].thickness);
    const float degrees = std::max(give - given, 0.0f) * tree.wind_strength * degrees_per_radian;

    // The axis is as long as the lever is across the wind. It swings a hanging branch downwind
    // just as it does an upright one.
    return {.push = cross(bone.lever, downwind) * degrees,
            .flutter = cross(bone.lever, cross(downwind, skyward)) * degrees * give,
            .bob = cross(bone.lever, skyward) * degrees * give * glm::length(downwind),
            .own_phase = Random(std::uint64_t{bone.branch} << 32 | tree.seed).unit(),
            .lagging_phase = Random(tree.seed).unit() - 0.2f * give};
}

}  // namespace

Clip wind_clip(const Scene& scene, Index first_node, const TreeRig& rig,
               const TreeProperties& tree) {
    std::vector<Sway> sways;
    sways.reserve(rig.bones.size());
    for (const TreeBone& bone : rig.bones) sways.push_back(sway_of(bone, rig, tree));
    const double step =
        std::round(tree.extras.wind_seconds * wind_ticks_per_second / wind_intervals);
    std::array<double, wind_intervals + 1> ticks{};
    for (std::size_t i = 0; i < ticks.size(); ++i) ticks[i] = static_cast<double>(i) * step;

    const auto blow = [&](double tick, Recorder& recorder) {
        const float time =
            static_cast<float>(std::fmod(tick / step, wind_intervals)) / wind_intervals;
        for (Index bone = 0; bone < count_of(sways); ++bone)
            recorder.rotation(first_node + bone, sways[bone].at(time));
    };
    Clip clip = record_clip(scene, wind_ticks_per_second, ticks, blow, Recorder::Runs::every_key);
    clip.name = "Wind";
    clip.playback = Playback::loop;
    return clip;
}

}  // namespace rigmill
