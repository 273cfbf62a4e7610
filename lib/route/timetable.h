#pragma once

#include <map>
#include <vector>

#include "lib/route/plan.h"

// When each route is travelled, and how fast. Ticks are those of ensemble_rate.
namespace rigmill::route {

struct Journey {
    /// From the start of the course, until the next trip sets out.
    struct Trip {
        double first_tick = 0;
        double speed = 0;  ///< Units a second.
    };

    Course course;
    std::vector<Trip> trips;  ///< At least one, in order.
    bool repeats = false;     ///< If not, it waits at the end.
    bool is_followed = false;

    Vec3 position_at(double tick) const;
    Bearing bearing_at(double tick, double turn_seconds) const;

    /// Until it first comes to rest; infinite if it never does.
    double seconds_under_way() const;

private:
    const Trip& trip_at(double tick) const;
    double distance_at(double tick) const;
};

struct Timetable {
    std::map<Index, Journey> journeys;  ///< By route, for those in use.
    std::vector<double> cuts;           ///< The first tick of each shot that starts in time.
    double last_tick = 0;
    bool loops = false;  ///< Every journey ends as it began.

    /// Of a shot, which ends a tick before the next begins.
    double last_tick_of(std::size_t shot) const {
        return shot + 1 < cuts.size() ? cuts[shot + 1] - 1 : last_tick;
    }
};

/// The clip lasts as long as the plan says, or else as its shots do. Failing that, closed routes
/// share a loop of whole laps, for which their speeds change a little; and if any is open, all keep
/// their speeds until the slowest is done. A route without a speed takes the whole clip.
///
/// An open route without a follower is a camera move: it starts with each shot that uses it, and
/// without a speed it takes that shot.
Timetable make_timetable(const Plan& plan, Diagnostics& diagnostics);

}  // namespace rigmill::route
