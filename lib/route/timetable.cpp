#include "lib/route/timetable.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/anim/repeat.h"
#include "lib/core/encoding.h"

namespace rigmill::route {
namespace {

constexpr double seconds_without_speeds = 10;

double ticks_in(double seconds) {
    return std::max(std::round(seconds * ensemble_rate), 1.0);
}

Index route_at(const Plan& plan, const std::optional<Place>& place) {
    return place && !place->name.empty() ? route_named(plan.routes, place->name) : no_index;
}

void warn_of_gaps(const Route& route, const Course& course, Diagnostics& diagnostics) {
    if (course.gaps().empty()) return;
    const Course::Gap& gap = course.gaps().front();
    const std::size_t others = course.gaps().size() - 1;
    diagnostics.warn("route-gap", {},
                     fmt::format("route '{}' jumps {:.4g} units to the start of path {}{}",
                                 printable(route.name), gap.width, gap.leg + 1,
                                 others > 0 ? fmt::format(", and at {} more", others) : ""),
                     "to join them, start each path where the one before ends");
}

class Scheduler {
public:
    Scheduler(const Plan& plan, Diagnostics& diagnostics)
        : plan_(plan), diagnostics_(diagnostics) {}

    Timetable schedule() {
        find_routes_in_use();
        const double seconds_of_shots = place_cuts();
        const double given = plan_.seconds > 0 ? plan_.seconds : seconds_of_shots;
        const bool all_closed = std::ranges::all_of(
            table_.journeys, [](const auto& entry) { return entry.second.course.is_closed(); });
        table_.loops = given == 0 && all_closed;
        table_.last_tick = given > 0 ? ticks_in(given) : ticks_for_laps();
        drop_late_shots();
        for (auto& [route, journey] : table_.journeys) add_trips(route, journey);
        return std::move(table_);
    }

private:
    Journey& use(Index index) {
        if (const auto known = table_.journeys.find(index); known != table_.journeys.end())
            return known->second;
        const Route& route = plan_.routes[index];
        Journey journey{Course(route, plan_.measure)};
        journey.repeats = journey.course.is_closed() || plan_.seconds > 0;
        warn_of_gaps(route, journey.course, diagnostics_);
        return table_.journeys.emplace(index, std::move(journey)).first->second;
    }

    void find_routes_in_use() {
        for (const Follower& follower : plan_.followers)
            use(find_route(plan_.routes, follower.route)).is_followed = true;
        for (const Shot& shot : plan_.shots)
            for (const Index route : {route_at(plan_, shot.camera), route_at(plan_, shot.look_at)})
                if (route != no_index) use(route);
        if (plan_.followers.empty() && plan_.shots.empty())
            for (Index route = 0; route < count_of(plan_.routes); ++route) use(route);
    }

    double place_cuts() {
        double seconds = 0;
        for (const Shot& shot : plan_.shots) {
            table_.cuts.push_back(std::round(seconds * ensemble_rate));
            seconds += shot.seconds;
        }
        return seconds;
    }

    void drop_late_shots() {
        if (std::erase_if(table_.cuts, [&](double tick) { return tick >= table_.last_tick; }) > 0)
            diagnostics_.warn("dropped", {},
                              fmt::format("dropped the shots after number {}: the clip ends first",
                                          table_.cuts.size()));
    }

    double ticks_for_laps() {
        std::vector<double> laps;
        for (const auto& [route, journey] : table_.journeys)
            if (const double speed = plan_.routes[route].speed;
                speed > 0 && journey.course.length() > 0)
                laps.push_back(journey.course.length() / speed);
        if (laps.empty()) return ticks_in(seconds_without_speeds);
        if (!table_.loops) return std::ceil(std::ranges::max(laps) * ensemble_rate * (1 - 1e-9));

        const double seconds = common_length(laps);
        if (const double change = worst_speed_change(laps, seconds); change >= 0.0005)
            diagnostics_.note(
                "speed-changed", {},
                fmt::format("to share a loop of {:.3f} s, routes change speed by up to {:.1f}%",
                            seconds, change * 100),
                "with --seconds, speeds are exact");
        return ticks_in(seconds);
    }

    void add_trips(Index route, Journey& journey) const {
        const double length = journey.course.length();
        const double speed = plan_.routes[route].speed;
        const auto add = [&](double first_tick, double last_tick) {
            const double seconds = std::max(last_tick - first_tick, 1.0) / ensemble_rate;
            const double laps = speed > 0 ? std::max(repeats_in(seconds, length / speed), 1.0) : 1;
            journey.trips.push_back(
                {first_tick, speed > 0 && !table_.loops ? speed : laps * length / seconds});
        };
        const bool is_camera_move = !journey.is_followed && !journey.course.is_closed();
        for (std::size_t i = 0; is_camera_move && i < table_.cuts.size(); ++i) {
            const Shot& shot = plan_.shots[i];
            if (route == route_at(plan_, shot.camera) || route == route_at(plan_, shot.look_at))
                add(table_.cuts[i], table_.last_tick_of(i));
        }
        if (journey.trips.empty()) add(0, table_.last_tick);
    }

    const Plan& plan_;
    Diagnostics& diagnostics_;
    Timetable table_;
};

}  // namespace

const Journey::Trip& Journey::trip_at(double tick) const {
    return std::ranges::upper_bound(trips.begin() + 1, trips.end(), tick, {},
                                    &Trip::first_tick)[-1];
}

double Journey::distance_at(double tick) const {
    const Trip& trip = trip_at(tick);
    const double distance = (tick - trip.first_tick) / ensemble_rate * trip.speed;
    if (!repeats || distance <= course.length() || course.length() == 0) return distance;
    // The moment that a lap ends belongs to that lap, so a clip can end with one.
    return distance - (std::ceil(distance / course.length() - 1e-9) - 1) * course.length();
}

Vec3 Journey::position_at(double tick) const {
    return course.position_at(distance_at(tick));
}

Bearing Journey::bearing_at(double tick, double turn_seconds) const {
    return course.bearing_at(distance_at(tick), turn_seconds * trip_at(tick).speed);
}

double Journey::seconds_under_way() const {
    return repeats ? std::numeric_limits<double>::infinity() : course.length() / trips[0].speed;
}

Timetable make_timetable(const Plan& plan, Diagnostics& diagnostics) {
    return Scheduler(plan, diagnostics).schedule();
}

}  // namespace rigmill::route
