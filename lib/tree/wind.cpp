#include "lib/tree/wind.h"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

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

}  // namespace

std::vector<Channel<Quat>> wind_keys(const TreeRig& rig, const TreeProperties& tree) {
    const Vec3 downwind = unit_or(tree.wind_direction, Vec3(0));
    const double step =
        std::round(tree.extras.wind_seconds * wind_ticks_per_second / wind_intervals);
    const float tree_phase = Random(tree.seed).unit();

    std::vector<Channel<Quat>> channels;
    for (const TreeBone& bone : rig.bones) {
        const float give = give_of(bone.thickness);
        const float given = bone.parent == no_index ? 0 : give_of(rig.bones[bone.parent].thickness);
        const float degrees =
            std::max(give - given, 0.0f) * tree.wind_strength * degrees_per_radian;

        // The axis is as long as the lever is across the wind. It swings a hanging branch downwind
        // just as it does an upright one.
        const Vec3 push = cross(bone.lever, downwind) * degrees;
        const Vec3 flutter = cross(bone.lever, cross(downwind, skyward)) * degrees * give;
        const Vec3 bob = cross(bone.lever, skyward) * degrees * give * glm::length(downwind);
        const float own_phase = Random(std::uint64_t{bone.branch} << 32 | tree.seed).unit();
        const float lagging_phase = tree_phase - 0.2f * give;

        Channel<Quat>& keys = channels.emplace_back();
        for (int key = 0; key <= wind_intervals; ++key) {
            const float time = static_cast<float>(key % wind_intervals) / wind_intervals;
            const float gust =
                0.55f + 0.3f * wave(1, time, lagging_phase) + 0.15f * wave(2, time, own_phase);
            keys.push_back({key * step,
                            turn_about(push * gust + flutter * 0.2f * wave(2, time, 3 * own_phase) +
                                       bob * 0.15f * wave(3, time, own_phase))});
        }
    }
    return channels;
}

}  // namespace rigmill
