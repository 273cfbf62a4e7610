#include "formats/md3/steady_motion.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

namespace rigmill::md3 {
namespace {

bool look_up_alike(const UvPlacement& a, const UvPlacement& b) {
    constexpr float half_a_texel = 0.5f / 256;
    return std::ranges::all_of(std::array{Vec2(0), Vec2(1, 0), Vec2(0, 1)}, [&](const Vec2& uv) {
        return glm::distance(a(uv), b(uv)) <= half_a_texel;
    });
}

std::optional<SteadyMotion> steady_glide(const UvMotion& motion, double ticks_per_second) {
    const UvPlacement& first = motion.keys.front().value;
    const UvPlacement& last = motion.keys.back().value;
    const double end = motion.keys.back().tick;
    const float turn = last.rotation - first.rotation;
    const UvPlacement start{first.offset, first.rotation};
    Vec2 shift = last.offset - turned(start, turn).offset;
    if (turn != 0 && glm::length(shift) < 1e-4f) shift = Vec2(0);

    const auto is_steady_at = [&](double tick) {
        const auto share = static_cast<float>(tick / end);
        UvPlacement expected = turned(start, turn * share);
        expected.offset += shift * share;
        return look_up_alike(expected, motion.at(tick));
    };
    double previous = 0;
    for (const Key<UvPlacement>& key : motion.keys) {
        // Not at the middle, where a spin about the wrong point may pass the right place.
        if (!is_steady_at(key.tick) || !is_steady_at(std::lerp(previous, key.tick, 0.37)))
            return {};
        previous = key.tick;
    }
    const auto seconds = static_cast<float>(end / ticks_per_second);
    return SteadyMotion{glm::degrees(turn) / seconds, shift / seconds + 0.0f};
}

/// The shortest run that gives the whole by repeating.
std::vector<Vec2> one_cycle(std::vector<Vec2> offsets) {
    std::ptrdiff_t length = 1;
    while (!std::equal(offsets.begin() + length, offsets.end(), offsets.begin())) ++length;
    offsets.resize(static_cast<std::size_t>(length));
    return offsets;
}

std::optional<SteadyMotion> steady_flips(const UvMotion& motion, double ticks_per_second) {
    const double step = motion.keys[1].tick;
    std::vector<Vec2> offsets;
    // The last key only ends the last frame.
    for (std::size_t i = 0; i + 1 < motion.keys.size(); ++i) {
        const auto& [tick, placement] = motion.keys[i];
        if (std::abs(tick / step - static_cast<double>(i)) > 0.25 ||
            !look_up_alike(placement, {placement.offset}))
            return {};
        offsets.push_back(placement.offset);
    }
    return SteadyMotion{.frames = one_cycle(std::move(offsets)), .fps = ticks_per_second / step};
}

}  // namespace

std::optional<SteadyMotion> as_steady(const UvMotion& motion, double ticks_per_second) {
    if (motion.keys.size() < 2) return {};
    return motion.stepped ? steady_flips(motion, ticks_per_second)
                          : steady_glide(motion, ticks_per_second);
}

}  // namespace rigmill::md3
