#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/route/course.h"
#include "lib/scene/scene.h"

// What to make of some routes. Names are in UTF-8.
namespace rigmill::route {

/// A route, a node, or a follower's node as "ROUTE/NODE". Without a name it is a fixed point.
struct Place {
    std::string name;
    Vec3 point{0};

    bool operator==(const Place&) const = default;
};

constexpr float usual_fov = 45;
constexpr float narrowest_fov = 1;
constexpr float widest_fov = 170;

struct Shot {
    double seconds = 0;            ///< 0, for an only shot, leaves the length to the routes.
    Place camera;                  ///< A route or a point.
    std::optional<Place> look_at;  ///< Without one, the camera looks along its route.
    float first_fov = usual_fov;   ///< Vertical, in degrees.
    float last_fov = usual_fov;
    Location where;  ///< For messages.
};

struct Follower {
    std::string route;  ///< May be empty if there is only one.
    Scene model;
    std::string file;          ///< For messages.
    std::string clip;          ///< By name, as "#N", or "none". Empty picks one.
    std::optional<Vec3> nose;  ///< The level axis of the model that leads. None picks one.
};

/// The routes that are in use are those that followers and shots name, or else all.
struct Plan {
    std::vector<Route> routes;  ///< Each has a leg, and a name of its own.
    std::vector<Follower> followers;
    std::vector<Shot> shots;
    Scene scenery;

    std::string clip_name = "route";
    double seconds = 0;  ///< With a length of its own, the clip repeats every route.
    Measure measure = Measure::arc_length;
    double turn_seconds = 0.25;  ///< That a follower takes for a corner.
    bool stays_upright = false;  ///< Followers do not pitch.

    /// How far the keys may leave a follower, the camera, or what it sees at its target's distance.
    /// 0 picks one to suit the routes and the followers.
    double tolerance = 0;
    bool tolerance_is_fraction = false;  ///< Of the diagonal of the routes in use.
    Limits limits;
};

}  // namespace rigmill::route
