#include "formats/x/export/tick_rate.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/x/constants.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/steps.h"

namespace rigmill::x {
namespace {

/// Many readers take ticks as signed.
constexpr double largest_tick = 0x7FFFFFFF;
constexpr double highest_rate = 1'000'000;

bool is_nearly_whole(double number) {
    // Wide enough for times that were floats.
    return std::abs(number - std::round(number)) <= 1e-4 + 2e-7 * number;
}

double common_multiple(std::span<const Clip* const> clips) {
    std::uint64_t multiple = 1;
    for (const Clip* clip : clips) {
        const double rate = clip->ticks_per_second;
        if (!is_nearly_whole(rate) || rate < 1 || rate > largest_tick) return rate;
        multiple = std::lcm(multiple, static_cast<std::uint64_t>(std::round(rate)));
        if (static_cast<double>(multiple) > largest_tick) return rate;
    }
    return static_cast<double>(multiple);
}

}  // namespace

double common_tick_rate(std::span<const Clip* const> clips) {
    std::vector<double> times;
    for (const Clip* clip : clips)
        for (const double tick : ticks_without_holds(*clip))
            times.push_back(tick / clip->ticks_per_second);
    const double longest = times.empty() ? 0 : std::ranges::max(times);
    if (longest > largest_tick)
        throw Error("format-limit", {}, "a clip lasts longer than the ticks of .X can count");

    const double base = common_multiple(clips);
    for (const double factor :
         {1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50, 100, 160, 1000}) {
        const double rate = std::round(base * factor);
        if (rate * std::max(longest, 1.0) > largest_tick || (factor > 1 && rate > highest_rate))
            break;
        if (rate >= 1 && is_nearly_whole(base * factor) &&
            std::ranges::all_of(times, [&](double time) { return is_nearly_whole(time * rate); }))
            return rate;
    }
    return std::min(default_ticks_per_second, std::floor(largest_tick / std::max(longest, 1.0)));
}

}  // namespace rigmill::x
