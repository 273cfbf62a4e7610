#pragma once

#include <algorithm>

#include "lib/scene/scene.h"

// The one sampler: splitting, baking, comparing, mixing and drawing all read keys through it.
namespace rigmill {

Vec2 blend(const Vec2& a, const Vec2& b, float fraction);
Vec3 blend(const Vec3& a, const Vec3& b, float fraction);
Quat blend(const Quat& a, const Quat& b, float fraction);
Mat4 blend(const Mat4& a, const Mat4& b, float fraction);
MorphWeights blend(const MorphWeights& a, const MorphWeights& b, float fraction);

/// The value of a channel at a time, given the last key that is not after it, or else the first.
template <class T>
T sample_from(const Channel<T>& keys, std::size_t key, double tick) {
    const Key<T>& before = keys[key];
    if (before.tick >= tick || key + 1 == keys.size()) return before.value;
    const Key<T>& after = keys[key + 1];
    const double fraction = (tick - before.tick) / (after.tick - before.tick);
    return blend(before.value, after.value, static_cast<float>(fraction));
}

/// The key that sample_from asks for.
template <class T>
std::size_t key_at(const Channel<T>& keys, double tick) {
    const auto after = std::ranges::upper_bound(keys, tick, {}, &Key<T>::tick);
    return std::max<std::size_t>(after - keys.begin(), 1) - 1;
}

/// The value of a channel that has keys. At a key it is that key, bit for bit.
template <class T>
T sample(const Channel<T>& keys, double tick) {
    return sample_from(keys, key_at(keys, tick), tick);
}

/// The same, but if the channel is `stepped` each key holds until the next.
template <class T>
T sample(const Channel<T>& keys, double tick, bool stepped) {
    if (!stepped) return sample(keys, tick);
    // A time that was worked out from seconds may fall a hair short of the key that it means.
    const auto after = std::ranges::upper_bound(keys, tick * (1 + 1e-12), {}, &Key<T>::tick);
    return after == keys.begin() ? after->value : after[-1].value;
}

/// The rest transform of a track's node; the identity if it has no node.
const Transform& rest_of(const Scene& scene, const Track& track);

/// What a track's channels without keys stand for. If `rest` is a mirrored matrix, the mirror goes
/// on the axis that agrees with the track's own keys.
Srt rest_values(const Track& track, const Transform& rest);

/// What sample_srt gives for a track without matrices, for a caller that has a quicker way to find
/// keys. `key_in(keys, channel)` stands for key_at; the three channels count from 0.
template <class KeyIn>
Srt sample_components(const Track& track, const Transform& rest, double tick, KeyIn key_in) {
    const auto value_of = [&](const auto& keys, std::size_t channel) {
        return sample_from(keys, key_in(keys, channel), tick);
    };
    const bool complete =
        !track.scale.empty() && !track.rotation.empty() && !track.translation.empty();
    Srt srt = complete ? Srt() : rest_values(track, rest);
    if (!track.scale.empty()) srt.scale = value_of(track.scale, 0);
    if (!track.rotation.empty()) srt.rotation = unit(value_of(track.rotation, 1));
    if (!track.translation.empty()) srt.translation = value_of(track.translation, 2);
    return srt;
}

/// The node's transform relative to its parent.
Mat4 sample_matrix(const Track& track, const Transform& rest, double tick);

/// The same by components, without any shear that matrix keys have.
Srt sample_srt(const Track& track, const Transform& rest, double tick);

}  // namespace rigmill
