// What baking routes and cameras can find.
#include "lib/core/rule_tables.h"

namespace rigmill {

std::span<const Rule> rules_of_routes() {
    using enum Level;
    using enum Rule::Subject;
    static constexpr Rule rules[] = {
        {"bad-route", error, reading, "A route is not laid out as one, or has impossible values",
         "A path of an unknown type, which is taken for a curve, and a route without paths are "
         "only warnings."},
        {"no-routes", error, reading, "A file has no routes",
         "They are Route objects in .X, \"routes\" in JSON, and lines in any other model."},
        {"bad-shot", error, editing, "A camera has nothing to look at, or a list has no shots",
         "A camera at a point needs a target, and no camera can look at its own place."},
        {"guessed-clip", note, editing, "One of a model's clips is picked to play along a route",
         "It is the first that is called like a walk or a run, or else the first. `--clip` picks "
         "a follower's, and `rigmill clips` leaves scenery only one."},
        {"guessed-nose", note, editing, "The way that a follower faces is guessed",
         "It is the way that its feet push it, or +z if its sides mirror each other along x, or "
         "else +x. `--nose` names the axis that leads."},
        {"root-motion", note, editing, "A follower's clip travels by itself",
         "That travel is taken out, or it would add to the route's. At the speed that the hint "
         "gives, feet do not slide."},
        {"route-gap", warning, editing, "A path does not start where the one before it ends",
         "Whatever follows the route jumps there, within one tick."},
        {"unknown-camera", error, editing, "The model has no camera of that name",
         "The hint lists those that it has. An .X file keeps only a camera's frame, whose name "
         "will do."},
        {"unknown-route", error, editing, "There is no route of that name",
         "The hint lists the routes."},
        {"not-moved", warning, writing,
         "Custom .X objects are left behind by `--scale` or `--axes`",
         "Routes and colliders move with the meshes. The vectors of any other template may be "
         "points, directions or colours, so they stay as they were."},
    };
    return rules;
}

}  // namespace rigmill
