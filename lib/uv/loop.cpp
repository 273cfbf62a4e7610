#include "lib/uv/loop.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/core.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace rigmill::uv {

UvPlacement Loop::after(const UvPlacement& start, double loops) const {
    UvPlacement now = turn == 0 ? start : turned(start, static_cast<float>(turn * loops));
    now.offset += shift * static_cast<float>(loops);
    return now;
}

Loop scrolling(const Vec2& rate, float period, Diagnostics& diagnostics) {
    constexpr int most_repeats = 100;
    constexpr float close_enough = 1e-5f;
    const float fastest = std::max(std::abs(rate.x), std::abs(rate.y));
    const Vec2 heading = rate / fastest;

    Loop best;
    float least_error = INFINITY;
    for (int count = 1; count <= most_repeats && least_error > close_enough; ++count) {
        const auto repeats = static_cast<float>(count);
        const Vec2 whole = glm::round(heading * repeats);
        const float error = glm::distance(whole / repeats, heading);
        if (error >= least_error - close_enough / 2) continue;
        least_error = error;
        best = {double{repeats} * period / fastest, whole * period + 0.0f};  // Never -0.
    }
    if (least_error > close_enough)
        diagnostics.note("loop-speed", {},
                         fmt::format("the scroll is {:.4g},{:.4g} a second, so that it loops",
                                     best.shift.x / best.seconds, best.shift.y / best.seconds));
    return best;
}

Loop spinning(double degrees) {
    constexpr float full_turn = 2 * std::numbers::pi_v<float>;
    return {.seconds = 360 / std::abs(degrees), .turn = degrees > 0 ? full_turn : -full_turn};
}

Run run_through(const Clip& clip, const Loop& loop, Diagnostics& diagnostics) {
    if (last_tick(clip) == 0) {
        // A rate such as 0.1 is not exact in binary, and should still end on a whole tick.
        const double ticks = loop.seconds * clip.ticks_per_second;
        return {std::abs(ticks - std::round(ticks)) < 1e-6 * ticks ? std::round(ticks) : ticks};
    }
    const double exact = seconds_of(clip) / loop.seconds;
    const double change = std::round(exact) / exact - 1;
    if (std::abs(change) > 0.125) {
        diagnostics.warn("loop-speed", {},
                         fmt::format("the texture repeats after {:.3g} s and the clip after {:.3g} "
                                     "s, so the picture jumps when the clip loops",
                                     loop.seconds, seconds_of(clip)),
                         "without --clip the texture gets a clip of its own, to play alongside");
        return {last_tick(clip), exact};
    }
    if (std::abs(change) > 1e-4)
        diagnostics.note("loop-speed", {},
                         fmt::format("the texture moves {:.2g}% {}, so that it loops with the clip",
                                     100 * std::abs(change), change > 0 ? "faster" : "slower"));
    return {last_tick(clip), std::round(exact)};
}

Channel<Index> frame_steps(const Run& run, Index count, const Limits& limits) {
    const double frames = run.loops * count;
    limits.check_elements(frames, "steps from frame to frame");
    Channel<Index> steps;
    Index step = 0;
    for (; step == 0 || step < frames - 1e-6; ++step)
        steps.push_back({run.last_tick * step / frames, step % count});
    const bool ends_on_a_step = std::abs(step - frames) <= 1e-6;
    steps.push_back({run.last_tick, ends_on_a_step ? step % count : steps.back().value});
    return steps;
}

}  // namespace rigmill::uv
