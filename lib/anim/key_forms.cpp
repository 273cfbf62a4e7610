#include "lib/anim/key_forms.h"

#include <algorithm>
#include <utility>

#include <glm/gtc/quaternion.hpp>

#include "lib/anim/sample.h"
#include "lib/scene/decompose.h"
#include "lib/scene/steps.h"

namespace rigmill {
namespace {

/// Taking matrices apart leaves noise in a component that stood still while others moved. This
/// removes it, and the keys that only the others needed. Returns false if it really glides.
template <class T>
bool settle_steps(Channel<T>& keys, double ticks_per_second) {
    constexpr float noise = 1e-5f;
    Channel<T> settled;
    for (Key<T> key : keys) {
        const std::size_t count = settled.size();
        if (count > 0) {
            const Key<T>& last = settled.back();
            if (glm::length(key.value - last.value) <= noise * glm::length(last.value))
                key.value = last.value;
            else if (!is_instant(key.tick - last.tick, ticks_per_second))
                return false;
            if (count > 1 && key.value == last.value && key.value == settled[count - 2].value)
                settled.pop_back();
        }
        settled.push_back(key);
    }
    keys = std::move(settled);
    return true;
}

}  // namespace

Track as_components(Track track, Srt previous, double ticks_per_second) {
    const Channel<Mat4> matrices = std::exchange(track.matrix, {});
    track.scale.reserve(matrices.size());
    track.rotation.reserve(matrices.size());
    track.translation.reserve(matrices.size());
    for (const Key<Mat4>& key : matrices) {
        previous = decompose(key.value, previous).srt;
        track.scale.push_back({key.tick, previous.scale});
        track.rotation.push_back({key.tick, previous.rotation});
        track.translation.push_back({key.tick, previous.translation});
    }

    const bool all_jump = std::exchange(track.stepped.matrix, false);
    const auto settle = [&](auto& keys, bool& stepped) {
        stepped = (stepped || all_jump) && settle_steps(keys, ticks_per_second);
    };
    settle(track.scale, track.stepped.scale);
    settle(track.rotation, track.stepped.rotation);
    settle(track.translation, track.stepped.translation);
    return track;
}

Track as_matrices(Track track, const Transform& rest) {
    Channel<Mat4> matrices;
    for (const double tick : key_ticks(track))
        matrices.push_back({tick, sample_matrix(track, rest, tick)});

    bool jumps = false;
    bool glides = false;
    for_each_track_channel(track, [&](auto& keys, bool stepped) {
        const auto differs = [&](const auto& key) { return key.value != keys.front().value; };
        jumps = jumps || stepped;
        glides = glides || (!stepped && std::ranges::any_of(keys, differs));
        keys = {};
    });
    track.matrix = std::move(matrices);
    track.stepped.matrix = jumps && !glides;
    return track;
}

}  // namespace rigmill
