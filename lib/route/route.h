#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "lib/scene/box.h"
#include "lib/scene/index.h"

namespace rigmill::route {

/// A cubic Bezier curve: its start, two control points and its end.
struct Leg {
    std::array<Vec3, 4> points{};
    bool is_straight = false;  ///< Then the control points are its ends.

    bool operator==(const Leg&) const = default;
};

/// Legs that are travelled one after the other. They need not touch.
struct Route {
    std::string name;  ///< In UTF-8.
    std::vector<Leg> legs;
    double speed = 0;  ///< Units a second; 0 leaves it to the length of the clip.
};

Leg straight_leg(const Vec3& start, const Vec3& end);

/// Straight from point to point. Closed ones go on from the last to the first.
std::vector<Leg> straight_legs(std::span<const Vec3> points, bool closed);

/// A curve without corners through the points, which is closed too if the last is the first.
std::vector<Leg> smooth_legs(std::span<const Vec3> points, bool closed);

/// Of its points, and so of all of it.
Box bounds_of(const Route& route);

/// The route of exactly that name, or else of that name in another letter case; or no_index.
Index route_named(std::span<const Route> routes, std::string_view name);

/// Likewise, and for an empty name the only route. Throws an Error that lists them otherwise.
Index find_route(std::span<const Route> routes, std::string_view name);

}  // namespace rigmill::route
