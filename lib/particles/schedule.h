#pragma once

#include <cstdint>
#include <vector>

#include "lib/scene/index.h"

// Which node shows a particle, and when.
namespace rigmill::particles {

/// A time in whole parts of a second, fine enough to be born at and coarse enough for .X.
using Moment = std::int64_t;
constexpr double moments_per_second = 4800;

/// Frames spread evenly from moment 0 to `end`. They go on outside that, with `end` as the period.
struct FrameGrid {
    Moment end = 1;
    std::int64_t frames = 1;

    Moment moment_of(std::int64_t frame) const;
    std::int64_t frame_at_or_before(Moment moment) const;
    Moment at_or_before(Moment moment) const { return moment_of(frame_at_or_before(moment)); }
    Moment after(Moment moment) const { return moment_of(frame_at_or_before(moment) + 1); }
};

/// A stretch of time in which a node is in use. At both of its ends, which are frames, the node is
/// hidden. So it jumps between two hidden frames, and does not streak even if a game resamples it.
struct Booking {
    Moment first = 0;
    Moment last = 0;
};

/// For a particle that shows from `from` until just before `until`.
Booking booking_for(Moment from, Moment until, const FrameGrid& grid);

/// A node, counted from 0, for each of the bookings, which are in order of their starts. With a
/// `period` other than 0 they recur, and each must be shorter than that.
std::vector<Index> assign_nodes(const std::vector<Booking>& bookings, Moment period);

}  // namespace rigmill::particles
