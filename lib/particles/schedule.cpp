#include "lib/particles/schedule.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace rigmill::particles {

Moment FrameGrid::moment_of(std::int64_t frame) const {
    const std::int64_t within = (frame % frames + frames) % frames;
    const double share = static_cast<double>(within) / static_cast<double>(frames);
    return (frame - within) / frames * end + std::llround(share * static_cast<double>(end));
}

std::int64_t FrameGrid::frame_at_or_before(Moment moment) const {
    const double share = static_cast<double>(moment) / static_cast<double>(end);
    const std::int64_t nearest = std::llround(share * static_cast<double>(frames));
    return moment_of(nearest) <= moment ? nearest : nearest - 1;
}

Booking booking_for(Moment from, Moment until, const FrameGrid& grid) {
    return {grid.at_or_before(from - 1), grid.after(until - 1)};
}

std::vector<Index> assign_nodes(const std::vector<Booking>& bookings, Moment period) {
    std::set<std::pair<Moment, Index>> busy_until;
    std::set<Index> idle;
    std::vector<Moment> first_use;
    std::vector<Index> nodes;
    nodes.reserve(bookings.size());
    for (const Booking& booking : bookings) {
        while (!busy_until.empty() && busy_until.begin()->first < booking.first)
            idle.insert(busy_until.extract(busy_until.begin()).value().second);
        // In a loop, a node must be free again by the time that its first use recurs.
        const auto too_early = std::ranges::upper_bound(first_use, booking.last - period);
        const auto chosen =
            idle.lower_bound(period == 0 ? 0 : static_cast<Index>(too_early - first_use.begin()));
        nodes.push_back(chosen == idle.end() ? append(first_use, booking.first)
                                             : idle.extract(chosen).value());
        busy_until.emplace(booking.last, nodes.back());
    }
    return nodes;
}

}  // namespace rigmill::particles
