#include "lib/anim/frames.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "lib/anim/timeline.h"
#include "lib/scene/steps.h"

namespace rigmill {
namespace {

constexpr double highest_frame_rate = 120;

bool is_usual_frame_rate(double rate) {
    constexpr double usual[] = {10, 12, 15, 20, 24, 25, 30, 48, 50, 60, highest_frame_rate};
    // The margin takes in 23.976 and 29.97, and milliseconds rounded to 33 or 40.
    return std::ranges::any_of(usual,
                               [&](double known) { return std::abs(rate / known - 1) < 0.011; });
}

/// The greatest common divisor of the key ticks; 0 if one is not whole or all are 0.
double tick_divisor(const Clip& clip) {
    std::uint64_t divisor = 0;
    for (const double tick : ticks_without_holds(clip)) {
        if (tick != std::floor(tick) || tick > 0x1p53) return 0;
        divisor = std::gcd(divisor, static_cast<std::uint64_t>(tick));
    }
    return static_cast<double>(divisor);
}

}  // namespace

bool has_unlabelled_frame_numbers(const Clip& clip) {
    if (!clip.rate_is_assumed || clip.ticks_per_frame > 0) return false;
    const std::vector<double> ticks = ticks_without_holds(clip);
    // A pose that is held for one frame of thirty a second is short, but no mistake.
    if (ticks.size() < 2 || tick_divisor(clip) * 30 == clip.ticks_per_second) return false;
    constexpr double blink_seconds = 0.05;
    const double seconds = ticks.back() / clip.ticks_per_second;
    return seconds < blink_seconds ||
           static_cast<double>(ticks.size() - 1) > 2 * highest_frame_rate * seconds;
}

std::optional<double> evident_frame_length(const Clip& clip) {
    if (clip.ticks_per_frame > 0) return clip.ticks_per_frame;
    const double divisor = tick_divisor(clip);
    if (divisor == 1 &&
        (clip.ticks_per_second <= highest_frame_rate || has_unlabelled_frame_numbers(clip)))
        return 1;
    if (divisor > 0 && is_usual_frame_rate(clip.ticks_per_second / divisor)) return divisor;
    return std::nullopt;
}

double tick_rate_given_fps(const Clip& clip, double fps) {
    const bool tells = fps > 0 && clip.rate_is_assumed &&
                       (clip.ticks_per_frame > 0 || has_unlabelled_frame_numbers(clip));
    return tells ? fps * std::max(clip.ticks_per_frame, 1.0) : clip.ticks_per_second;
}

double whole_frames(const Clip& clip, double ticks_per_frame) {
    return std::floor(snapped_frame(last_tick(clip) / ticks_per_frame)) + 1;
}

}  // namespace rigmill
