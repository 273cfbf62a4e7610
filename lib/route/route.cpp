#include "lib/route/route.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::route {
namespace {

// Centripetal Catmull-Rom splines count the root of a distance as its time, and so neither loop
// nor overshoot between uneven points (Yuksel, Schaefer and Keyser, 2011).
float knot_interval(const Vec3& a, const Vec3& b) {
    return std::sqrt(distance(a, b));
}

Vec3 velocity_through(const Vec3& before, const Vec3& point, const Vec3& after) {
    const float in = knot_interval(before, point);
    const float out = knot_interval(point, after);
    if (in == 0 || out == 0) return in + out > 0 ? (after - before) / (in + out) : Vec3(0);
    return ((point - before) * (out / in) + (after - point) * (in / out)) / (in + out);
}

std::string list_of_names(std::span<const Route> routes) {
    constexpr std::size_t most_listed = 20;
    std::vector<std::string> names;
    names.reserve(routes.size());
    for (const Route& route : routes) names.push_back(fmt::format("'{}'", printable(route.name)));
    return join_first(names, most_listed);
}

}  // namespace

Leg straight_leg(const Vec3& start, const Vec3& end) {
    return {{start, start, end, end}, true};
}

std::vector<Leg> straight_legs(std::span<const Vec3> points, bool closed) {
    std::vector<Leg> legs;
    legs.reserve(points.size());
    for (std::size_t i = 1; i < points.size(); ++i)
        legs.push_back(straight_leg(points[i - 1], points[i]));
    if (closed && !legs.empty() && points.back() != points.front())
        legs.push_back(straight_leg(points.back(), points.front()));
    return legs;
}

std::vector<Leg> smooth_legs(std::span<const Vec3> points, bool closed) {
    std::vector<Leg> chords = straight_legs(points, closed);
    std::erase_if(chords, [](const Leg& chord) { return chord.points[0] == chord.points[3]; });
    if (chords.empty()) return chords;
    const Vec3 start = chords.front().points[0];
    const Vec3 end = chords.back().points[3];
    const Vec3 before_start = start == end ? chords.back().points[0] : start;
    const Vec3 after_end = start == end ? chords.front().points[3] : end;

    std::vector<Leg> legs;
    legs.reserve(chords.size());
    for (std::size_t i = 0; i < chords.size(); ++i) {
        const Vec3 before = i > 0 ? chords[i - 1].points[0] : before_start;
        const Vec3 from = chords[i].points[0];
        const Vec3 to = chords[i].points[3];
        const Vec3 after = i + 1 < chords.size() ? chords[i + 1].points[3] : after_end;
        const float third = knot_interval(from, to) / 3;
        legs.push_back({{from, from + velocity_through(before, from, to) * third,
                         to - velocity_through(from, to, after) * third, to}});
    }
    return legs;
}

Box bounds_of(const Route& route) {
    Box box;
    for (const Leg& leg : route.legs)
        for (const Vec3& point : leg.points) box.add(point);
    return box;
}

Index route_named(std::span<const Route> routes, std::string_view name) {
    auto found = std::ranges::find(routes, name, &Route::name);
    if (found == routes.end())
        found = std::ranges::find_if(
            routes, [&](const Route& route) { return equals_ignoring_case(route.name, name); });
    return found == routes.end() ? no_index : static_cast<Index>(found - routes.begin());
}

Index find_route(std::span<const Route> routes, std::string_view name) {
    if (name.empty() && routes.size() == 1) return 0;
    if (const Index found = route_named(routes, name); found != no_index) return found;
    throw Error("unknown-route", {},
                name.empty() ? fmt::format("there are {} routes, so name one", routes.size())
                             : fmt::format("there is no route '{}'", printable(name)),
                routes.empty() ? "" : "the routes are " + list_of_names(routes));
}

}  // namespace rigmill::route
